repo:
  namespace: graze
  api: v2.0
