"""One input through one reader, watched for a crash, a hang and a leap in memory."""

import logging
import resource
import signal
import sys
import traceback
from pathlib import Path

from curves.files import read as reading
from curves.refusals import Refusal

MOST_CPU_SECONDS = 2
MOST_GROWTH_BYTES = 200_000_000
ROOT = Path(__file__).parents[2]


class Hang(BaseException):
    """Not an `Exception`, so that no reader catches it."""


class _Tripped(logging.Handler):
    """The readers turn their own faults into refusals, and log them. Those are findings too."""

    fault = None

    def emit(self, record):
        self.fault = sys.exception()


def finding_of(read, data):
    """What went wrong and where, in words that are the same for the same fault. None if it was read or refused."""
    peak, tripped = _peak_bytes(), _Tripped()
    reading.logger.addHandler(tripped)
    former = signal.signal(signal.SIGPROF, _hang)
    signal.setitimer(signal.ITIMER_PROF, MOST_CPU_SECONDS)
    try:
        read(data)
    except Refusal:
        pass
    except KeyboardInterrupt:
        raise
    except BaseException as fault:  # A panic in a Rust library is no `Exception` either.
        return _described(fault)
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, former)
        reading.logger.removeHandler(tripped)
    if tripped.fault:
        return _described(tripped.fault)
    return "A leap in memory" if _peak_bytes() - peak > MOST_GROWTH_BYTES else None


def _hang(_signal, _frame):
    raise Hang


def _peak_bytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def _described(fault):
    ours = [ROOT / package for package in ("curves", "billing", "portal")]
    frames = traceback.extract_tb(fault.__traceback__)
    last = next((each for each in frames[::-1] if any(map(Path(each.filename).is_relative_to, ours))), frames[-1])
    return f"{type(fault).__name__} at {last.filename.removeprefix(f'{ROOT}/')}:{last.lineno}"
