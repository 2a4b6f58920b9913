"""Tables of measurements, from spreadsheets and from benchmark tools."""
