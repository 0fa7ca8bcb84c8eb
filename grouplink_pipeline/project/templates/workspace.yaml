load_from:
  - python_file:
      relative_path: .grouplink/definitions.py
      location_name: grouplink
