name: predprey
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11
  - anywidget>=0.9
  - charset-normalizer>=3.4
  - contourpy>=1.3
  - ipywidgets>=8.1
  - jupyterlab>=4.4
  - jupytext>=1.17
  - matplotlib-base>=3.10
  - numpy>=2.2
  - pandas>=2.2
  - python-calamine>=0.4
  - scipy>=1.17
  - sympy>=1.14
  - tqdm>=4.66
  - pip
  - pip:
      - -e .
