"""Copy the lessons to a learner's folder or a class's repository, update them there, and open them."""
