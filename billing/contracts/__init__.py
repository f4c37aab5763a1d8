"""What staff enter about a supply: its contract and terms, extra lines and black-outs."""
