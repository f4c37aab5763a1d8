from django.utils.functional import Promise


class Refusal(Exception):
    """A use case will not go ahead, and has stored nothing. Each cause is a sentence that names the way out."""

    def __init__(self, *causes: str | Promise) -> None:
        self.causes = [str(cause) for cause in causes]
        super().__init__(*self.causes)

    def __str__(self) -> str:
        return "\n".join(self.causes)
