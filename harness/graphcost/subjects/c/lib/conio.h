/* Stands in for the console headers of DOS and Windows. Nothing waits, and nothing is drawn. */
#define clrscr() ((void)0)
#define gotoxy(column, row) ((void)0)
#define textcolor(colour) ((void)0)
#define delay(milliseconds) ((void)0)
#define Sleep(milliseconds) ((void)0)
#define getch() '\n'
#define _getch() '\n'
#define getche() '\n'
