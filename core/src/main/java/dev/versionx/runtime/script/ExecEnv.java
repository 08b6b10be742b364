package dev.versionx.runtime.script;

import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.runtime.Install;
import dev.versionx.runtime.InstallStore;
import dev.versionx.text.TextFile;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The variables that an asdf plugin's {@code bin/exec-env} exports, found by sourcing it and diffing. */
final class ExecEnv {
    private static final String SCRIPT = "exec-env";
    private static final Pattern NAME = Pattern.compile("\\b[A-Z][A-Z0-9_]*\\b");
    private static final Set<String> SHELLS_OWN = Set.of("_", "PWD", "OLDPWD", "SHLVL");

    /** Builtins only, since the script may leave PATH useless. Its own output goes to stderr. */
    private static final String DIFFERENCE = """
            __dump() { set +eu; local IFS=$'\\n' __name; for __name in $(compgen -e); do printf '%s=%s\\0' "$__name" "${!__name}"; done; }
            __dump; printf '\\0'
            . "$0" >&2
            __dump; printf '\\0'
            """;

    private ExecEnv() {}

    /** PATH, if it is among them, has only the entries that the script added. */
    static Map<String, String> of(
            Context context, PluginScriptRunner scripts, ScriptOutputCache answers, Install install) {
        Path file = scripts.path(SCRIPT);
        Optional<TextFile> text = FileSnapshot.load(file, file.toString());
        if (text.isEmpty()) {
            return Map.of();
        }
        // What an active version has set would otherwise be doubled, or be taken for the user's choice.
        String installs = new InstallStore(context).folder(install.tool()) + "/";
        Map<String, String> env = new HashMap<>(context.env());
        env.entrySet()
                .removeIf(entry ->
                        entry.getValue().contains(installs) && !entry.getKey().equals("PATH"));
        env.put(
                "PATH",
                Command.searchPath(context).stream()
                        .filter(entry -> !entry.startsWith(installs))
                        .collect(Collectors.joining(":")));
        Map<String, String> read = new TreeMap<>();
        NAME.matcher(text.get().text())
                .results()
                .map(MatchResult::group)
                .filter(name -> !name.equals("PATH") && !SHELLS_OWN.contains(name))
                .forEach(name -> read.put(name, env.getOrDefault(name, "\0")));
        Context plain = context.withEnv(env);
        Map<String, String> variables = PluginScriptRunner.variables(context, install);
        return parse(answers.get(
                context,
                List.of(SCRIPT, variables, read),
                ScriptOutputCache.FOREVER,
                () -> difference(scripts.output(
                        SCRIPT,
                        scripts.prepare(
                                plain,
                                PluginScriptRunner.bash(plain)
                                        .with("-c", DIFFERENCE)
                                        .operands(file.toString()),
                                variables)))));
    }

    /** A script that exits gives no second half, and has changed nothing. */
    private static String difference(String output) {
        String[] halves = output.split("\0\0", -1);
        Map<String, String> before = parse(halves[0]);
        Map<String, String> after = parse(halves.length > 1 ? halves[1] : "");
        after.entrySet()
                .removeIf(entry ->
                        SHELLS_OWN.contains(entry.getKey()) || entry.getValue().equals(before.get(entry.getKey())));
        List<String> old = List.of(before.getOrDefault("PATH", "").split(":", -1));
        after.computeIfPresent(
                "PATH",
                (unused, path) -> Stream.of(path.split(":", -1))
                        .filter(entry -> entry.startsWith("/") && !old.contains(entry))
                        .collect(Collectors.joining(":")));
        return after.entrySet().stream()
                .map(entry -> entry.getKey() + "=" + entry.getValue())
                .collect(Collectors.joining("\0"));
    }

    private static Map<String, String> parse(String entries) {
        Map<String, String> variables = new TreeMap<>();
        Stream.of(entries.split("\0", -1))
                .map(entry -> entry.split("=", 2))
                .filter(parts -> parts.length == 2)
                .forEach(parts -> variables.put(parts[0], parts[1]));
        return variables;
    }
}
