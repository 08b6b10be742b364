set -gx VERSIONX_SHELL fish
set -gx __VERSIONX_STATE "$__VERSIONX_STATE"r,
command -q versionx; or set -gx PATH $PATH @DIRECTORY@
function versionx
    if contains -- "$argv[1]" shell deactivate; and not contains -- -h $argv; and not contains -- --help $argv
        VERSIONX_SHELL=fish command @PROGRAM@ $argv | source
        return $pipestatus[1]
    end
    command @PROGRAM@ $argv
end
function _versionx_hook --on-event fish_prompt --on-variable PWD
    command @PROGRAM@ hook-env @FLAG@ -s fish | source
end
