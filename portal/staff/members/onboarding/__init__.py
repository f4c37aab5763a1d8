"""Taking on a member: a checklist worked out from what exists, and steps that return to it."""
