def --env _versionx_apply [lines: string] {
  for change in ($lines | lines | each {|line| $line | from json }) {
    if $change.value == null {
      hide-env --ignore-errors $change.name
    } else if $change.name == "PATH" {
      $env.PATH = ($change.value | split row (char esep))
    } else {
      load-env {($change.name): $change.value}
    }
  }
}
def --env _versionx_hook [] {
  if $env.VERSIONX_SHELL? == "nu" {
    _versionx_apply (^@PROGRAM@ hook-env @FLAG@ -s nu)
  }
}
$env.VERSIONX_SHELL = "nu"
$env.__VERSIONX_STATE = ($env.__VERSIONX_STATE? | default "") + "r,"
if (which ^versionx | is-empty) {
  $env.PATH = ($env.PATH | split row (char esep) | append @DIRECTORY@)
}
$env.config.hooks.pre_prompt = ($env.config.hooks.pre_prompt? | default [] | where $it != "_versionx_hook" | append "_versionx_hook")
def --env --wrapped versionx [...words] {
  if $words.0? in [shell deactivate] and "-h" not-in $words and "--help" not-in $words {
    _versionx_apply (^@PROGRAM@ ...$words)
  } else {
    ^@PROGRAM@ ...$words
  }
}
