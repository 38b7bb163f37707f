"""What is read off a price, and the smile with its implied tree."""
