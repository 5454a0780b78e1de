"""What every layer needs: errors, limits, text, saving, caches and the compiler."""

from pacpursuit.support.errors import InputError, PacpursuitError, Warn, plain, quoted, unknown

__all__ = ["InputError", "PacpursuitError", "Warn", "plain", "quoted", "unknown"]
