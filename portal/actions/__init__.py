"""The one way in which a page changes money, a plan or a right. Start at `guard.action`."""
