from typing import Any

from celery import Task

from portal.audit.actors import Actor, acting


class AttributedTask(Task):  # type: ignore[type-arg]
    """What a job changes is on record under the job's name, even when a request or a command runs it."""

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        with acting(Actor("job", self.name.removeprefix("portal.jobs."))):
            return self.run(*args, **kwargs)
