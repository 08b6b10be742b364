# Save as ~/.config/fish/completions/versionx.fish
function __versionx_candidates
    set -l words (commandline -opc)
    set -l typed (commandline -ct)
    set -e words[1]
    set -l found (command versionx completion candidates -- $words "$typed" 2>/dev/null)
    if set -q found[1]
        printf '%s\n' $found
    else
        __fish_complete_path "$typed"
    end
end
complete -c versionx -f -a '(__versionx_candidates)'
