"""Private. From a name or a file, and the flags that win over it, to a `Scenario`."""
