"""What roots point at: descriptors, digests, the Merkle tree, layouts and attached artifacts."""
