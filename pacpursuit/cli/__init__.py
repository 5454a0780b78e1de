"""Private. Arguments in, exit status out; a module a command."""
