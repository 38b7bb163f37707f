# From the top folder of the clone:
#   conda env create -f environment.yml
#   conda activate lattice-course
#   lattice-course start
name: lattice-course
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11
  - babel>=2.14
  - filelock>=3.16
  - ipywidgets>=8.1
  - jupyterlab>=4.2
  - latex2mathml>=3.77
  - matplotlib-base>=3.9  # plain matplotlib brings Qt, which the course does not use
  - numpy>=2.0
  - openpyxl>=3.1
  - pandas>=2.2.2
  - scipy>=1.17
  - numba>=0.60  # optional: faster American prices
  - nbval>=0.11  # with pytest, checks the lessons: pytest notebooks
  - pytest>=8.3
  - pip
  - pip:
      - --editable .[lecture]  # with jupyterlab-deck, for slides
