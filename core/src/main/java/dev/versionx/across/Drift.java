package dev.versionx.across;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.fleet.Crowd;
import dev.versionx.fleet.FleetFile;
import dev.versionx.fleet.Seat;
import dev.versionx.fleet.UndeclaredMembers;
import dev.versionx.host.Context;
import dev.versionx.json.OmitEmpty;
import dev.versionx.plan.Bump;
import dev.versionx.runtime.pin.DirectoryPins;
import dev.versionx.runtime.pin.PinFiles;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.Version;
import dev.versionx.workspace.Ecosystems;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.Workspace;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The runtimes and dependencies on which members disagree. */
public record Drift(
        String workspace,

        @JsonPropertyDescription("How many members could not be read.")
        int failed,

        List<Row> drift,

        @JsonPropertyDescription("The members that could not be read.") @OmitEmpty
        List<Reports.Entry> members,

        @JsonPropertyDescription("The members that are known only from having been planned in.") @OmitEmpty
        List<String> undeclared) {
    private static final String RUNTIME = "runtime";

    public Drift(String workspace, int failed, List<Row> drift, List<Reports.Entry> members) {
        this(workspace, failed, drift, members, List.of());
    }

    public record Row(
            @JsonPropertyDescription("runtime, or an ecosystem.")
            String kind,

            String name,

            @JsonPropertyDescription("The members that use each version.")
            Map<String, List<String>> versions,

            @JsonPropertyDescription("Plans the end of it.") String command) {}

    /** {@code key} is the canonical form of the name. */
    private record Use(String kind, String key, String name, String version, String member) {}

    /** A runtime also drifts where a member differs from what the fleet file at {@code root} pins. */
    public static Drift of(Path root, Crowd crowd) {
        List<Crowd.Result<List<Use>>> results = crowd.each(Drift::uses);
        Map<String, String> baseline = new HashMap<>();
        FleetFile.in(root, FleetFile.NAME)
                .ifPresent(fleet -> PinFiles.read(fleet.file(), fleet.top().file())
                        .forEach(pin -> baseline.putIfAbsent(pin.tool(), pin.requested())));
        Map<String, List<Use>> byName = results.stream()
                .flatMap(result -> Stream.ofNullable(result.value()))
                .flatMap(List::stream)
                .collect(Collectors.groupingBy(use -> use.kind() + " " + use.key(), TreeMap::new, Collectors.toList()));
        List<Reports.Entry> broken = results.stream()
                .filter(result -> result.failure() != null)
                .map(result -> Reports.Entry.of(result.seat(), List.of(), result.failure()))
                .toList();
        return new Drift(
                root.toString(),
                broken.size(),
                byName.values().stream()
                        .flatMap(uses -> row(uses, baseline).stream())
                        .toList(),
                broken,
                UndeclaredMembers.among(crowd.seats()));
    }

    private static List<Use> uses(Context context, Seat seat) {
        Set<Use> uses = new LinkedHashSet<>();
        DirectoryPins pins = DirectoryPins.of(context.withCwd(seat.root()));
        pins.active().stream()
                .filter(pin -> pins.active(pin.tool()).get(0).equals(pin))
                .forEach(pin -> uses.add(new Use(RUNTIME, pin.tool(), pin.tool(), pin.requested(), seat.name())));
        for (OpenProject open : new Workspace(context, seat.root(), null).allProjects()) {
            open.project().members().stream()
                    .flatMap(member -> member.dependencies().stream())
                    .forEach(dependency -> dependency
                            .current()
                            .ifPresent(version -> uses.add(new Use(
                                    open.ecosystem().id(),
                                    open.ecosystem().canonicalName(dependency.packageName()),
                                    dependency.packageName(),
                                    version.toString(),
                                    seat.name()))));
        }
        return List.copyOf(uses);
    }

    private static Optional<Row> row(List<Use> uses, Map<String, String> baseline) {
        Use first = uses.get(0);
        Map<String, List<String>> versions = uses.stream()
                .collect(Collectors.groupingBy(
                        use -> UntrustedText.line(use.version(), 100),
                        TreeMap::new,
                        Collectors.mapping(Use::member, Collectors.toList())));
        List<String> members = uses.stream().map(Use::member).distinct().toList();
        if (!first.kind().equals(RUNTIME)) {
            return versions.size() < 2 || members.size() < 2
                    ? Optional.empty()
                    : Optional.of(new Row(
                            first.kind(),
                            UntrustedText.line(first.name(), 214),
                            versions,
                            "versionx update " + UntrustedText.word(first.name()) + " --ecosystem " + first.kind()
                                    + " --to " + reach(first.kind(), versions.keySet()) + scope(members)));
        }
        String wanted = baseline.getOrDefault(
                first.name(),
                Collections.max(
                                versions.entrySet(),
                                Comparator.comparing((Map.Entry<String, List<String>> entry) ->
                                                entry.getValue().size())
                                        .thenComparing(Map.Entry::getKey))
                        .getKey());
        List<String> astray = uses.stream()
                .filter(use -> !use.version().equals(wanted))
                .map(Use::member)
                .toList();
        return astray.isEmpty()
                ? Optional.empty()
                : Optional.of(new Row(
                        RUNTIME,
                        UntrustedText.line(first.name(), 100),
                        versions,
                        "versionx config set " + UntrustedText.word("runtimes." + first.name()) + " "
                                + UntrustedText.word('"' + wanted + '"') + scope(astray)));
    }

    /** How far an update must go for all to meet. */
    private static String reach(String ecosystem, Set<String> texts) {
        List<Version> versions = texts.stream()
                .flatMap(text -> Ecosystems.named(ecosystem).version(text).stream())
                .sorted()
                .toList();
        return versions.isEmpty() || versions.get(0).bumpTo(versions.get(versions.size() - 1)) == Bump.MAJOR
                ? "latest"
                : "compatible";
    }

    private static String scope(List<String> members) {
        return " --scope " + UntrustedText.word("members:" + String.join(",", members)) + " --plan";
    }
}
