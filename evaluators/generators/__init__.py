"""Instance generators. `families` is the table of them, and `sampling` draws from one."""
