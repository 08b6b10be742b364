package dev.versionx.policy;

import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.plan.RuntimeStep;
import dev.versionx.plan.Step;
import dev.versionx.runtime.ToolNames;
import dev.versionx.runtime.pin.DirectoryPins;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** The rule on the versions of runtimes. An entry is a version's start, or the exact text of a pin such as {@code lts}. */
record RuntimeVersionCheck(Map<String, List<String>> allow) implements RuleCheck {
    @Override
    public Stream<Breach> breaches(RuleContext ruleContext, List<RuleSubject> subjects) {
        return subjects.stream()
                .filter(RuleSubject.Tool.class::isInstance)
                .map(RuleSubject.Tool.class::cast)
                .flatMap(tool -> allow.entrySet().stream()
                        .filter(entry -> ToolNames.tool(entry.getKey()).equals(tool.name())
                                && entry.getValue().stream().noneMatch(start -> allows(start, tool)))
                        .map(entry -> new Breach(
                                tool,
                                tool.name() + " " + tool.version() + " is not among the allowed versions "
                                        + entry.getValue())));
    }

    /** An entry such as {@code lts} also allows whatever that pin is locked at. */
    private static boolean allows(String entry, RuleSubject.Tool tool) {
        return starts(tool.version(), entry) || (entry.equals(tool.requested()) && !entry.matches("v?[\\d.]+"));
    }

    private static boolean starts(String version, String start) {
        return version.equals(start)
                || version.replaceFirst("^(prefix:)?v?(?=\\d)", "").matches(Pattern.quote(start) + "([.+][\\w.+-]*)?");
    }

    /** The version that a task puts into the data directory: any that names a tool and a version, but a removal. */
    static Stream<RuleSubject.Tool> installedBy(RuleSubject.Act act) {
        if (!(act.step() instanceof Step.Task) || act.step() instanceof RuntimeStep.Uninstall) {
            return Stream.empty();
        }
        JsonNode fields = Json.tree(act.step());
        return fields.path("tool").isString() && fields.path("version").isString()
                ? Stream.of(new RuleSubject.Tool(
                        ToolNames.tool(fields.path("tool").asString()),
                        fields.path("version").asString(),
                        null,
                        act.places(),
                        act.file()))
                : Stream.empty();
    }

    /** The tools that any of the rules limits. */
    static Set<String> limitedBy(PolicyFileChain policies) {
        return policies.files().stream()
                .flatMap(file -> file.rules().stream())
                .flatMap(rule -> rule.check() instanceof RuntimeVersionCheck own
                        ? own.allow().keySet().stream()
                        : Stream.empty())
                .map(ToolNames::tool)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** The pins of the workspace's own files. */
    static Stream<RuleSubject.Tool> of(Context context, Path root, Stream<String> directories) {
        return directories
                .distinct()
                .flatMap(directory ->
                        DirectoryPins.of(context.withCwd(root.resolve(directory).normalize()))
                                .files()
                                .entrySet()
                                .stream())
                .filter(file -> file.getKey().startsWith(root))
                .flatMap(file -> file.getValue().stream()
                        .map(pin -> new RuleSubject.Tool(
                                pin.tool(),
                                pin.requested(),
                                null,
                                List.of(new RuleSubject.Place(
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
