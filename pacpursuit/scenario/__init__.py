"""From a request, which is a name or a file with any flags, to a `Scenario`."""
