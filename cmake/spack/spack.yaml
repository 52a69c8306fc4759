# Builds this checkout and all that it needs, with Spack 1.0 or later. See docs/install.md.
spack:
  repos:
    graze: $env/spack_repo/graze
  specs:
    - graze@0.1.0
  develop:
    graze:
      spec: graze@=0.1.0
      path: ../..
  concretizer:
    unify: true
  view: true
  packages:
    # graze uses none of PETSc's outside solvers, which are most of its build.
    petsc:
      prefer:
        - "~fortran ~hdf5 ~hypre ~metis"
