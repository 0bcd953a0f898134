Author(ada):
  name: Ada
  address:
    town: London

Author(bo):
  name: Bo
  mentor: ada
