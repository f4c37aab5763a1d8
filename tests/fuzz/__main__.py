"""`make fuzz`: damaged files through every reader, for a bounded time. It exits with 1 if it finds a fault."""

import faulthandler
import os
import secrets
import sys
from argparse import ArgumentParser
from contextlib import contextmanager
from hashlib import sha256
from pathlib import Path
from random import Random

import django
from django.core.management import call_command

from tests.fuzz.mutation import mutate

PATIENCE_SECONDS = 60


def main():
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    os.environ.pop("DATABASE_URL", None)
    django.setup()
    from tests.fuzz.targets import load_parties, targets

    readers = targets()
    parser = ArgumentParser(prog="make fuzz ARGS=", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=readers, default=list(readers))
    parser.add_argument("--seconds", type=float, default=120, help="of CPU time, shared among the readers")
    parser.add_argument("--seed", default=secrets.token_hex(4), help="the same seed gives the same inputs")
    parser.add_argument("--keep", type=Path, default=Path(".fuzz"), help="the folder for inputs that found a fault")
    options = parser.parse_args()
    call_command("migrate", verbosity=0)
    load_parties()
    options.keep.mkdir(parents=True, exist_ok=True)
    say(f"Seed {options.seed}")
    findings = [
        fuzz(name, readers[name], options.seed, options.seconds / len(options.only), options.keep)
        for name in options.only
    ]
    return int(any(findings))


def fuzz(name, target, seed, seconds, folder):
    from tests.fuzz.trial import finding_of

    # A sample that is refused as it stands would exercise little.
    for sample in target.samples:
        target.read(sample)
    random, end, findings = Random(f"{seed} {name}"), cpu_seconds() + seconds, set()
    tried = 0
    while cpu_seconds() < end:
        tried += 1
        data = mutate(random.choice(target.samples), random)
        with last_words(data, folder / f"{name}-fatal"):
            finding = finding_of(target.read, data)
        if finding and finding not in findings:
            findings.add(finding)
            (path := folder / f"{name}-{sha256(data).hexdigest()[:8]}").write_bytes(data)
            say(f"  {finding}: {path}")
    say(f"{name}: {tried} inputs, {len(findings)} findings")
    return findings


@contextmanager
def last_words(data, path):
    """Native code that hangs or aborts ends the whole run. Its input is then left at `path`."""
    path.write_bytes(data)
    faulthandler.dump_traceback_later(PATIENCE_SECONDS, exit=True)
    yield
    faulthandler.cancel_dump_traceback_later()
    path.unlink()


def cpu_seconds():
    """With that of the processes which read workbooks."""
    return sum(os.times()[:4])


def say(text):
    sys.stdout.write(text + "\n")
    sys.stdout.flush()


if __name__ == "__main__":
    sys.exit(main())
