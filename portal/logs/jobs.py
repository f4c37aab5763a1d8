"""Celery logs as the rest does, and each line names its job."""

from typing import Any

from celery import signals

from portal.logs.lines import work


@signals.setup_logging.connect
def keep_our_logging(**_signal: Any) -> None:
    """With a receiver here, Celery sets no handler or level of its own."""


@signals.task_prerun.connect
def name_job(task: Any, task_id: str, **_signal: Any) -> None:
    task.request.earlier_work = work.set({**(work.get() or {}), "task": task.name, "task_id": task_id})


@signals.task_postrun.connect
def forget_job(task: Any, **_signal: Any) -> None:
    work.reset(task.request.earlier_work)
