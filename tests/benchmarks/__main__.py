"""`make bench`: speed and memory on generated data. It exits with 1 if a figure passes its limit."""

import os
import sys
from argparse import ArgumentParser
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

import django

# Each is a module here, whose `figures(bench)` yields what it measured.
BENCHMARKS = ("loading", "settling", "pages", "commands", "scaling", "close")
DATABASES = ("sqlite", "postgresql")


def main():
    parser = ArgumentParser(prog="make bench ARGS=", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=BENCHMARKS, default=BENCHMARKS)
    parser.add_argument("--on", nargs="+", choices=DATABASES, default=DATABASES)
    parser.add_argument("--points", type=int, help="how many points the close has")
    options = parser.parse_args()
    postgres_url = os.environ.pop("DATABASE_URL", "postgres:///postgres")
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    from tests.benchmarks.bench import Bench

    missed = False
    with TemporaryDirectory(prefix="orobie-bench-") as folder:
        for database in options.on:
            bench = Bench(Path(folder), postgres_url if database == "postgresql" else None, points=options.points)
            for name in options.only:
                say(f"\n{name}, on {database}")
                for figure in import_module(f"tests.benchmarks.{name}").figures(bench):
                    say(row(figure))
                    missed |= figure.is_missed
    return int(missed)


def row(figure):
    verdict = "" if figure.limit is None else f"{'MISSES' if figure.is_missed else 'within'} {figure.limit:g}"
    return f"  {figure.name:44}{figure.value:10.2f} {figure.unit:16}{verdict:14}{figure.detail}".rstrip()


def say(text):
    sys.stdout.write(text + "\n")
    sys.stdout.flush()


if __name__ == "__main__":
    sys.exit(main())
