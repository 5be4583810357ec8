"""The exchange with pandas. Nothing here imports pandas before it is used."""
