"""Working out what is due, and drafting the difference from what was issued.

Start at `settle`. It reads a `dossier`, and `outcome` takes that through `due`, `pools`, `differences` and `drafts`.
Nothing but a pool's shares is stored on the way: each step hands back its writes, which `settle` makes under the lock.
"""
