- id: fortival
  name: fortival check
  description: Finds the ways in which interval code loses its guarantee
  language: rust
  # The whole project is checked, since a change to a module bears on the files that use it.
  entry: fortival check
  pass_filenames: false
  files: (?i)(\.(f|for|ftn|fpp|f90|f95|f03|f08|f18|inc|h)|(^|/)(fortival|fpm)\.toml)$
