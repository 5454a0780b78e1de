"""Private. What every layer needs: errors, limits, validation, folders and the compiler."""
