"""What a point consumed, against its plan and against other periods."""
