from allauth.mfa.apps import MFAConfig


class SecondFactorConfig(MFAConfig):
    def ready(self) -> None:
        super().ready()
        from portal.accounts import proof  # noqa: F401
