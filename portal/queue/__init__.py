"""How background work is queued, shared out and watched. The work itself is in `portal.jobs`."""
