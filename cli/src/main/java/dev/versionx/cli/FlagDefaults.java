package dev.versionx.cli;

import dev.versionx.cli.call.ParsedCommand;
import dev.versionx.cli.console.GlobalFlags;
import dev.versionx.cli.syntax.CommandFamily;
import dev.versionx.config.SettingKey;
import dev.versionx.config.UserSettings;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import java.util.Optional;

/** The settings and variables that stand in for global flags. */
final class FlagDefaults {
    private FlagDefaults() {}

    /** A fault in a file is left for the command that needs the file, so that {@code version} and {@code doctor} always run. */
    static GlobalFlags beneath(ParsedCommand line, Context caller) {
        GlobalFlags flags = line.flags();
        try {
            UserSettings settings = UserSettings.of(flags.applyTo(caller));
            String level = settings.text(SettingKey.LOG_LEVEL);
            Integer jobs = settings.isOn(SettingKey.RAW)
                    ? Integer.valueOf(1)
                    : Optional.of(settings.text(SettingKey.JOBS))
                            .filter(text -> !text.isEmpty())
                            .map(Integer::valueOf)
                            .orElse(null);
            boolean verbose = settings.isOn(SettingKey.VERBOSE)
                    || settings.isOn(SettingKey.RAW)
                    || level.matches("trace|debug")
                    || isOn(caller, "DEBUG")
                    || isOn(caller, "TRACE");
            boolean quiet = level.matches("warn|error") || isOn(caller, "QUIET");
            // Approving a plan takes the flag itself, so that a habit cannot approve one that nobody has read.
            boolean yes = CommandFamily.of(line.command()) == CommandFamily.MAINTENANCE
                    && (settings.isOn(SettingKey.YES) || isOn(caller, "CONFIRM"));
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
