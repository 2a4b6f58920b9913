"""Whatever can be measured, behind one interface: a class, a C file or a function."""
