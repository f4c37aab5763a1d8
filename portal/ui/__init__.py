"""What the audiences share: access, charts, fields, downloads and terms in words."""
