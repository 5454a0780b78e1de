"""The command line of a benchmark that is made of named sections."""

import argparse


def run_sections(module, description, *sections):
    """Run those that are asked for, or else all, each under its docstring."""
    named = {section.__name__: section for section in sections}
    parser = argparse.ArgumentParser(f"python -m benchmarks.{module}", description=description)
    parser.add_argument("sections", nargs="*", help=f"all, or any of: {', '.join(named)}")
    chosen = parser.parse_args().sections
    if unknown := set(chosen) - set(named):
        parser.error(f"there is no section {unknown.pop()}")
    for name in chosen or named:
        print(f"{name}: {named[name].__doc__}")
        named[name]()
