package dev.versionx.cli;

import dev.versionx.config.Setting;
import dev.versionx.config.Settings;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import java.util.Optional;

/** The settings and variables that stand in for global flags. */
final class Preferences {
    private Preferences() {}

    /** A fault in a file is left for the command that needs the file, so that {@code version} and {@code doctor} always run. */
    static GlobalFlags beneath(Syntax.Line line, Context caller) {
        GlobalFlags flags = line.flags();
        try {
            Settings settings = Settings.of(flags.applyTo(caller));
            String level = settings.text(Setting.LOG_LEVEL);
            Integer jobs = settings.isOn(Setting.RAW)
                    ? Integer.valueOf(1)
                    : Optional.of(settings.text(Setting.JOBS))
                            .filter(text -> !text.isEmpty())
                            .map(Integer::valueOf)
                            .orElse(null);
            boolean verbose = settings.isOn(Setting.VERBOSE)
                    || settings.isOn(Setting.RAW)
                    || level.matches("trace|debug")
                    || isOn(caller, "DEBUG")
                    || isOn(caller, "TRACE");
            boolean quiet = level.matches("warn|error") || isOn(caller, "QUIET");
            // Approving a plan takes the flag itself, so that a habit cannot approve one that nobody has read.
            boolean yes = line.verb().action() == Verb.Action.UPKEEP
                    && (settings.isOn(Setting.YES) || isOn(caller, "CONFIRM"));
            return new GlobalFlags(
                    flags.cwd(),
                    flags.output(),
                    flags.jobs() == null ? jobs : flags.jobs(),
                    flags.offline(),
                    flags.yes() || yes,
                    flags.quiet() || (quiet && !flags.verbose()),
                    flags.verbose() || (verbose && !flags.quiet()));
        } catch (VersionxException e) {
            return flags;
        }
    }

    private static boolean isOn(Context context, String name) {
        return context.variable("VERSIONX_" + name)
                .filter(value -> value.matches("(?i)1|true|yes|y"))
                .isPresent();
    }
}
