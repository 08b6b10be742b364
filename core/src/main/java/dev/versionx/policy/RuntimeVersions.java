package dev.versionx.policy;

import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.plan.RuntimeStep;
import dev.versionx.plan.Step;
import dev.versionx.runtime.Names;
import dev.versionx.runtime.pin.Pins;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The rule on the versions of runtimes. An entry is a version's start, or the exact text of a pin such as {@code lts}. */
record RuntimeVersions(Map<String, List<String>> allow) implements Check {
    /** The settings of versionx.toml whose values are versions of the tool that they name. */
    private static final Pattern SETTING = Pattern.compile("(?:runtimes|alias)\\.\"?([^.\"]+)\"?(\\..*)?");

    @Override
    public Stream<Breach> breaches(Hearing hearing, List<Subject> subjects) {
        return subjects.stream()
                .filter(Subject.Tool.class::isInstance)
                .map(Subject.Tool.class::cast)
                .flatMap(tool -> allow.entrySet().stream()
                        .filter(entry -> Names.tool(entry.getKey()).equals(tool.name())
                                && entry.getValue().stream().noneMatch(start -> starts(tool.version(), start)))
                        .map(entry -> new Breach(
                                tool,
                                tool.name() + " " + tool.version() + " is not among the allowed versions "
                                        + entry.getValue())));
    }

    private static boolean starts(String version, String start) {
        return version.equals(start)
                || version.replaceFirst("^(prefix:)?v?(?=\\d)", "").matches(Pattern.quote(start) + "([.+][\\w.+-]*)?");
    }

    /** The versions that a step installs or pins. */
    static Stream<Subject.Tool> of(Step step, List<Subject.Place> places, @Nullable String file) {
        BiFunction<String, String, Subject.Tool> tool =
                (name, version) -> new Subject.Tool(Names.tool(name), version, places, file);
        if (step instanceof RuntimeStep.Install install) {
            return Stream.of(tool.apply(install.tool(), install.version()));
        } else if (step instanceof RuntimeStep.SetPins pins) {
            return pins.changes().stream()
                    .flatMap(change -> change.to().stream().map(version -> tool.apply(change.tool(), version)));
        } else if (step instanceof Step.PatchConfig config) {
            return config.changes().stream().flatMap(change -> {
                Matcher key = SETTING.matcher(change.key());
                boolean isOption = change.key().startsWith("runtimes.")
                        && key.matches()
                        && key.group(2) != null
                        && !key.group(2).matches("\\.(version|prefix|path|ref)");
                return change.to() == null || !key.matches() || isOption
                        ? Stream.empty()
                        : versions(Json.parse(change.to())).map(version -> tool.apply(key.group(1), version));
            });
        }
        return Stream.empty();
    }

    private static Stream<String> versions(JsonNode value) {
        if (value.isArray()) {
            return value.valueStream().flatMap(RuntimeVersions::versions);
        }
        return Stream.of(value.isObject() ? value.path("version").asString(value.toString()) : value.asString());
    }

    /** The pins of the workspace's own files. */
    static Stream<Subject.Tool> of(Context context, Path root, Stream<String> directories) {
        return directories
                .distinct()
                .flatMap(directory ->
                        Pins.of(context.withCwd(root.resolve(directory).normalize())).files().entrySet().stream())
                .filter(file -> file.getKey().startsWith(root))
                .flatMap(file -> file.getValue().stream()
                        .map(pin -> new Subject.Tool(
                                pin.tool(),
                                pin.requested(),
                                List.of(new Subject.Place(
                                        Objects.requireNonNull(file.getKey().getParent()), null)),
                                root.relativize(file.getKey()).toString())))
                .distinct();
    }

    @Override
    public boolean judgesWorkspace() {
        return true;
    }

    @Override
    public String describe() {
        return "a version of these runtimes other than " + new TreeMap<>(allow);
    }
}
