package dev.versionx.shell;

import dev.versionx.env.EnvVariableNames;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An environment, and the record in it of what Versionx has changed there. session.c does the same for an answer that is
 * cached, and the two read each other's records.
 *
 * <p>The record is fields between commas, each a letter and its text: {@code p} an entry of PATH; {@code v} a variable,
 * then {@code o} its old value and {@code n} ours, where there is one; {@code a} the entry that ours go before; {@code i},
 * {@code w} and {@code t} the marks of the delta, its warning and its status; and {@code r}, which a new shell adds.
 */
public final class ShellSession {
    static final String RECORD = "__VERSIONX_STATE";
    private static final String SYSTEM_PATH = "/usr/local/bin:/usr/bin:/bin";
    private static final Pattern ESCAPE = Pattern.compile("%([0-7][0-9A-F])");
    private static final Pattern UNSAFE = Pattern.compile("[%,\\x00-\\x1F]");

    private final Map<String, String> given;
    private final Map<String, String> baseline;
    private final Map<Character, String> marks = new HashMap<>();
    private int position = -1;
    private boolean intact = true;

    public ShellSession(Map<String, String> env) {
        given = env;
        baseline = new HashMap<>(env);
        baseline.remove(RECORD);
        List<String> fields = Arrays.stream(env.getOrDefault(RECORD, "").split(",", -1))
                .filter(field -> !field.isEmpty())
                .map(field -> ESCAPE.matcher(field)
                        .replaceAll(code ->
                                Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16)))))
                .toList();
        for (int at = 0; at < fields.size(); at++) {
            String text = fields.get(at).substring(1);
            switch (fields.get(at).charAt(0)) {
                case 'p' -> removeEntry(text);
                case 'v' -> restore(text, fields.subList(at + 1, fields.size()));
                default -> marks.put(fields.get(at).charAt(0), text);
            }
        }
        if (marks.containsKey('r')) {
            marks.clear();
            position = -1;
        }
    }

    private List<String> entries() {
        String path = baseline.getOrDefault("PATH", "");
        return path.isEmpty() ? new ArrayList<>() : new ArrayList<>(List.of(path.split(":", -1)));
    }

    private void removeEntry(String ours) {
        List<String> entries = entries();
        int index = entries.indexOf(ours);
        intact &= index >= 0;
        if (index >= 0) {
            entries.remove(index);
            position = position < 0 ? index : Math.min(position, index);
            baseline.put("PATH", String.join(":", entries));
        }
    }

    /** A value that the user has changed since is the user's. */
    private void restore(String name, List<String> rest) {
        Map<Character, String> values = new HashMap<>();
        rest.stream()
                .takeWhile(field -> field.startsWith("o") || field.startsWith("n"))
                .forEach(field -> values.put(field.charAt(0), field.substring(1)));
        if (EnvVariableNames.fault(name).isEmpty() && Objects.equals(baseline.get(name), values.get('n'))) {
            baseline.compute(name, (unused, ours) -> values.get('o'));
        }
    }

    /** The environment without what Versionx did to it. */
    public Map<String, String> baseline() {
        return Map.copyOf(baseline);
    }

    boolean holds(EnvDelta delta) {
        return intact && delta.id().equals(marks.get('i'));
    }

    /** What to tell the person about a new delta. A shell's first prompt gives no status. */
    String news(EnvDelta delta, boolean status) {
        boolean moved = status
                && marks.containsKey('t')
                && !EnvDelta.mark(delta.status()).equals(marks.get('t'));
        return (EnvDelta.mark(delta.warning()).equals(marks.get('w')) ? "" : delta.warning())
                + (moved ? delta.status() : "");
    }

    /** For a prompt: what the user has put on PATH since the shell started stays in front. */
    Map<String, String> forPrompt(EnvDelta delta) {
        List<String> entries = entries();
        String anchor = marks.getOrDefault('a', entries.isEmpty() ? "" : entries.get(0));
        return with(
                delta,
                position >= 0 ? position : Math.max(0, entries.indexOf(anchor)),
                true,
                List.of(
                        "i" + delta.id(),
                        "w" + EnvDelta.mark(delta.warning()),
                        "t" + EnvDelta.mark(delta.status()),
                        "a" + anchor));
    }

    /** For a program: the tools come first, and a variable that is unset leaves no trace. */
    Map<String, String> forProgram(EnvDelta delta) {
        return with(delta, 0, false, List.of());
    }

    private Map<String, String> with(EnvDelta delta, int index, boolean remembersUnset, List<String> first) {
        Map<String, String> env = new HashMap<>(baseline);
        List<String> fields = new ArrayList<>(first);
        if (!delta.paths().isEmpty()) {
            List<String> entries = entries().isEmpty() ? new ArrayList<>(List.of(SYSTEM_PATH)) : entries();
            entries.addAll(Math.min(index, entries.size()), delta.paths());
            env.put("PATH", String.join(":", entries));
            delta.paths().forEach(path -> fields.add("p" + path));
        }
        delta.variables().forEach((name, value) -> {
            if (value.isPresent() || remembersUnset) {
                fields.add("v" + name);
                Optional.ofNullable(baseline.get(name)).ifPresent(old -> fields.add("o" + old));
                value.ifPresent(ours -> fields.add("n" + ours));
            }
            env.compute(name, (unused, old) -> value.orElse(null));
        });
        if (!fields.isEmpty()) {
            env.put(
                    RECORD,
                    fields.stream()
                            .map(field -> UNSAFE.matcher(field)
                                            .replaceAll(unsafe -> "%%%02X".formatted((int)
                                                    unsafe.group().charAt(0)))
                                    + ",")
                            .collect(Collectors.joining()));
        }
        return env;
    }

    /** What a shell must set and unset to have that environment. */
    SortedMap<String, Optional<String>> changesTo(Map<String, String> env) {
        SortedMap<String, Optional<String>> changes = new TreeMap<>();
        Stream.concat(given.keySet().stream(), env.keySet().stream())
                .filter(name -> !Objects.equals(given.get(name), env.get(name)))
                .forEach(name -> changes.put(name, Optional.ofNullable(env.get(name))));
        return changes;
    }
}
