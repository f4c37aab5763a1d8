"""How an installation meets the network: its address, proxies and file store, as the environment gives them."""
