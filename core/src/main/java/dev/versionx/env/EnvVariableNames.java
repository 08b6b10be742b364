package dev.versionx.env;

import dev.versionx.text.UntrustedText;
import java.util.Optional;
import java.util.regex.Pattern;

/** The names that every shell can hold. */
public final class EnvVariableNames {
    private static final Pattern FORM = Pattern.compile("[A-Za-z_][A-Za-z0-9_]*");

    /** One shell or another keeps each of these read-only, ties it to another, or evaluates what it is given. */
    private static final Pattern RESERVED = Pattern.compile(
            "_|__VERSIONX\\w*|PWD|OLDPWD|SHLVL|E?[UG]ID|PPID|BASHPID|BASHOPTS|BASH_VERSINFO|SHELLOPTS|S?RANDOM|SECONDS|LINENO|OPTIND|HISTCMD"
                    + "|ARGC|FILE_PWD|CURRENT_FILE|argv|status|pipestatus|path|version|history|hostname|umask|fish_pid");

    private EnvVariableNames() {}

    /** Why a file cannot set this variable. */
    public static Optional<String> fault(String name) {
        if (name.equals("PATH")) {
            return Optional.of("PATH cannot be set: list its new entries in env_path");
        } else if (!FORM.matcher(name).matches()) {
            return Optional.of(UntrustedText.quote(name) + " is no name that a shell can hold");
        }
        return RESERVED.matcher(name).matches()
                ? Optional.of(name + " is a name that a shell keeps for itself")
                : Optional.empty();
    }
}
