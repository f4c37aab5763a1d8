"""How complete and trustworthy readings are: coverage, alerts, estimates and history."""
