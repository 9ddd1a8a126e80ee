"""Systems of components: the model, its files, the solvers and the allocation of redundancy."""
