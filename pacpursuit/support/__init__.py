"""What every layer needs: errors, limits, text, saving, caches and the compiler."""
