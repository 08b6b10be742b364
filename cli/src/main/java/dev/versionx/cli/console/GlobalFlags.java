package dev.versionx.cli.console;

import static dev.versionx.tools.command.CommandParameter.flag;
import static dev.versionx.tools.command.CommandParameter.number;
import static dev.versionx.tools.command.CommandParameter.text;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.tools.command.CommandParameter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** The flags that every command takes, before or after its name. {@code output} is absent unless it was given. */
public record GlobalFlags(
        @Nullable String cwd,
        @Nullable String output,
        @Nullable Integer jobs,
        boolean offline,
        boolean yes,
        boolean quiet,
        boolean verbose) {
    public static final List<CommandParameter> PARAMETERS = List.of(
            text("--cwd", "DIR", "Work on the workspace that holds DIR."),
            text("--output", "human|json", "Default: human."),
            flag("-J|--json", "The same as --output json."),
            text("--scope", "SCOPE", "workspace (the default), fleet or members:a,b."),
            text("--shard", "I/N", "Only one of N parts of the members, as in 2/8."),
            number("-j|--jobs", "Run at most this many programs at once."),
            flag("--offline", "Use only caches."),
            flag("-y|--yes", "Never ask. It approves only in plan approve."),
            flag("-q|--quiet", "Print no progress, and nothing for a change that succeeds."),
            flag("-v|--verbose", "Print progress, and an error's stack trace."),
            text("--log-level", "LEVEL", "debug and trace are --verbose; warn and error are --quiet."),
            flag("--raw", "The same as --jobs 1 --verbose."),
            flag("--no-daemon", "Run in this process."));

    /** How to report a line that does not parse. */
    public static GlobalFlags guess(List<String> arguments) {
        List<String> flags =
                arguments.stream().takeWhile(argument -> !argument.equals("--")).toList();
        boolean json = flags.contains("--json")
                || flags.contains("--output=json")
                || Collections.indexOfSubList(flags, List.of("--output", "json")) >= 0;
        return new GlobalFlags(null, json ? "json" : null, null, false, false, false, false);
    }

    /** Of two values for one flag, the later holds. */
    public static GlobalFlags of(ParseResult parsed) {
        Map<String, Object> given = new HashMap<>();
        for (ParseResult level = parsed; level != null; level = level.subcommand()) {
            for (OptionSpec option : level.matchedOptions()) {
                if (option.longestName().equals("--json")) {
                    given.put("--output", option.<Boolean>getValue() ? "json" : "human");
                } else {
                    given.put(option.longestName(), option.getValue());
                }
            }
        }
        return of(given);
    }

    /** From flags that take no value, by their long names. */
    public static GlobalFlags ofSwitches(List<String> flags) {
        Map<String, Object> given = new HashMap<>();
        flags.forEach(flag -> given.put(flag, true));
        if (given.containsKey("--json")) {
            given.put("--output", "json");
        }
        return of(given);
    }

    private static GlobalFlags of(Map<String, Object> given) {

        String level = ArgumentChecks.choice(
                "--log-level", (String) given.get("--log-level"), "trace", "debug", "info", "warn", "error");
        if (level != null && !level.equals("info")) {
            given.put(level.matches("trace|debug") ? "--verbose" : "--quiet", true);
        }
        if (Objects.equals(given.get("--raw"), true)) {
            given.putAll(Map.of("--jobs", 1, "--verbose", true));
        }
        Integer jobs = (Integer) given.get("--jobs");
        if (jobs != null && jobs < 1) {
            throw ArgumentChecks.error(
                    "--jobs is " + jobs + ", and must be at least 1", "Leave it out to use every processor.");
        }
        return new GlobalFlags(
                (String) given.get("--cwd"),
                ArgumentChecks.choice("--output", (String) given.get("--output"), "human", "json"),
                jobs,
                Objects.equals(given.get("--offline"), true),
                Objects.equals(given.get("--yes"), true),
                Objects.equals(given.get("--quiet"), true),
                Objects.equals(given.get("--verbose"), true));
    }

    public boolean json() {
        return "json".equals(output);
    }

    public Context applyTo(Context context) {
        Context adjusted = context.withOffline(offline).withJobs(jobs == null ? context.jobs() : jobs);
        if (cwd == null) {
            return adjusted;
        }
        Path directory = ArgumentChecks.path(context, "--cwd", cwd);
        if (!Files.isDirectory(directory)) {
            throw new VersionxException(
                    ErrorCode.NOT_FOUND, "--cwd names no directory: " + directory, "Check the path.");
        }
        try {
            return adjusted.withCwd(directory.toRealPath());
        } catch (IOException e) {
            throw VersionxException.io("enter " + directory, e);
        }
    }
}
