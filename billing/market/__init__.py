"""What staff enter about the market: prices, indices, band calendars and lighting profiles."""
