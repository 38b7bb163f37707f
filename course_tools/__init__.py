"""What runs around the notebooks. Its interface is the `lattice-course` command, so no name here is public."""
