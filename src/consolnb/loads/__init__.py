"""What is done to the ground: loads on it, and water taken from it."""
