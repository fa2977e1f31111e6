"""The command line. Each command reads its options and calls one library function."""
