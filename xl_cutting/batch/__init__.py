"""Many files at a time: which they are, where their plans go, and the processes that plan them."""
