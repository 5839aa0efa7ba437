"""The Traveling Thief Problem: the model, its files, a generator, packing and S5."""
