package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.LockGraph;
import dev.versionx.ecosystem.Resolution;
import dev.versionx.registry.Dependency;
import dev.versionx.registry.LockedPackage;
import dev.versionx.text.InputLimits;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.SemVer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A yarn.lock of either Yarn. Each entry stands under the descriptors, {@code name@range}, that resolve to it. */
final class YarnLockfile implements JsLockfile {
    private static final String METADATA = YarnLockEntry.METADATA;
    private static final Pattern UNINDENTED = Pattern.compile("(?m)^[^\\s#:].*(?:\\n:)?");

    private final String text;
    private final List<YarnLockEntry> entries = new ArrayList<>();
    private final Map<String, YarnLockEntry> byDescriptor = new HashMap<>();

    YarnLockfile(TextFile file) {
        text = file.text();
        List<MatchResult> heads = UNINDENTED
                .matcher(text)
                .results()
                .limit(InputLimits.ENTRIES.most() + 1)
                .toList();
        InputLimits.ENTRIES.check(heads.size(), file.name());
        long descriptors = 0;
        for (int i = 0; i < heads.size(); i++) {
            MatchResult head = heads.get(i);
            String key = head.group().stripTrailing();
            descriptors += key.chars().filter(c -> c == ',').count();
            InputLimits.VALUES.check(descriptors, file.name());
            if (!key.endsWith(":")) {
                throw file.errorAt(head.start(), UntrustedText.quote(key) + " does not start an entry");
            }
            String body = text.substring(
                    head.end(), i + 1 < heads.size() ? heads.get(i + 1).start() : text.length());
            YarnLockEntry entry = YarnLockEntry.of(
                    List.of(key.replaceAll("^\\? |\"|\\n?:$", "").split(", ", -1)), body);

            entries.add(entry);
            entry.descriptors().forEach(descriptor -> byDescriptor.put(descriptor, entry));
        }
    }

    static boolean isBerry(TextFile file) {
        return file.text().lines().anyMatch((METADATA + ":")::equals);
    }

    private boolean isBerry() {
        return byDescriptor.containsKey(METADATA);
    }

    @Override
    public String format() {
        return Optional.ofNullable(byDescriptor.get(METADATA))
                .map(metadata -> metadata.fields().get("version"))
                .orElse("1");
    }

    @Override
    public Set<LockedPackage> packages() {
        return entries.stream().flatMap(entry -> entry.locked().stream()).collect(Collectors.toSet());
    }

    /** A peer range has no entry, and gets what the member's other range for that name does. */
    @Override
    public Optional<LockedPackage> find(String directory, PackageJson member, String name, String spec) {
        return Stream.concat(
                        Stream.of(spec),
                        member.dependencies().stream()
                                .filter(slot -> slot.name().equals(name)
                                        && !slot.section().equals(PackageJson.PEERS))
                                .map(ManifestEntry::text))
                .map(range -> byDescriptor.get(descriptor(name, range)))
                .filter(Objects::nonNull)
                .findFirst()
                .or(() -> forced(directory, name, spec))
                .flatMap(YarnLockEntry::locked);
    }

    /** Berry has no descriptor for a range that {@code resolutions} replaces, though the member's own entry lists that range. */
    private Optional<YarnLockEntry> forced(String directory, String name, String spec) {
        return entries.stream()
                .filter(entry -> entry.fields().getOrDefault("resolution", "").endsWith("@workspace:" + directory))
                .flatMap(member ->
                        Stream.ofNullable(member.section("dependencies").get(name)))
                .filter(range -> descriptor(name, range).equals(descriptor(name, spec)))
                .findFirst()
                .flatMap(range -> entry(name, range));
    }

    /** Where the descriptor is gone, since it is forced to another or patched, the newest package of that name stands in. */
    private Optional<YarnLockEntry> entry(String name, String range) {
        return Optional.ofNullable(
                        byDescriptor.getOrDefault(name + "@" + range, byDescriptor.get(descriptor(name, range))))
                .filter(entry -> !entry.source().version().startsWith("patch:"))
                .or(() -> entries.stream()
                        .filter(entry -> entry.descriptors().get(0).startsWith(name + "@")
                                && entry.locked().isPresent())
                        .max(Comparator.comparing(entry -> version(entry).orElse(SemVer.ZERO))));
    }

    private static Optional<SemVer> version(YarnLockEntry entry) {
        return SemVer.parseLoose(entry.fields().getOrDefault("version", ""));
    }

    @Override
    public boolean recordsPeers() {
        return isBerry();
    }

    @Override
    public List<LockEdge> edges(List<LockGraph.Direct> direct) {
        List<LockEdge> edges = new ArrayList<>();
        List<LockEdge> peers = new ArrayList<>();
        for (YarnLockEntry entry : entries) {
            entry.locked().ifPresent(from -> {
                Map<String, String> optional = entry.section(isBerry() ? "dependenciesMeta" : "optionalDependencies");
                Map<String, String> ranges = entry.section("dependencies");
                optional.forEach(isBerry() ? (name, mark) -> {} : ranges::put);
                ranges.forEach((name, range) -> edges.add(new LockEdge(
                        from,
                        optional.containsKey(name) ? LockEdge.Kind.OPTIONAL : LockEdge.Kind.REQUIRED,
                        name,
                        range.replaceFirst("^npm:(?!.*@)", ""),
                        entry(name, range).flatMap(YarnLockEntry::locked).orElse(null))));
                entry.section(PackageJson.PEERS)
                        .forEach((name, range) -> peers.add(new LockEdge(
                                from,
                                entry.section("peerDependenciesMeta").containsKey(name)
                                        ? LockEdge.Kind.OPTIONAL_PEER
                                        : LockEdge.Kind.PEER,
                                name,
                                range,
                                null)));
            });
        }
        return Stream.concat(edges.stream(), new PeerProviders(direct, edges, peers).resolved().stream())
                .toList();
    }

    private String descriptor(Dependency dependency) {
        return descriptor(dependency.site().name(), dependency.requirement().text());
    }

    private String descriptor(String name, String range) {
        return name + "@" + (isBerry() && !range.startsWith("npm:") ? "npm:" : "") + range;
    }

    /**
     * The text with each move's final range beside its pin, and at no other entry. Yarn drops the pins when it next runs.
     *
     * <p>Yarn never merges copies by itself. So another package's range follows a move that it allows, if it is new or
     * shared the old copy. {@code own} has the members' dependencies, which stay where they are.
     */
    String unpinned(List<Resolution.Move> moves, YarnLockfile before, List<Dependency> own) {
        Map<String, YarnLockEntry> wanted = new HashMap<>(byDescriptor);
        Set<String> fixed = own.stream().map(this::descriptor).collect(Collectors.toSet());
        Map<String, YarnLockEntry> finals = new HashMap<>();
        for (Resolution.Move move : moves) {
            String name = move.dependency().site().name();
            YarnLockEntry pinned = byDescriptor.get(descriptor(name, ResolutionJob.pin(move)));
            if (pinned != null && !move.dependency().site().section().equals(PackageJson.PEERS)) {
                finals.put(descriptor(name, move.requirement()), pinned);
                ranges(name, pinned)
                        .filter(other -> !fixed.contains(other))
                        .filter(other -> Optional.ofNullable(before.byDescriptor.get(other))
                                .map(old -> version(old)
                                        .equals(Optional.ofNullable(
                                                move.dependency().locked())))
                                .orElse(true))
                        .forEach(other -> wanted.put(other, pinned));
            }
        }
        for (Dependency dependency : own) {
            String name = dependency.site().name();
            YarnLockEntry kept = byDescriptor.get(descriptor(dependency));
            if (kept != null
                    && moves.stream()
                            .noneMatch(move -> move.dependency().site().name().equals(name))) {
                ranges(name, kept)
                        .filter(other -> !fixed.contains(other) && !before.byDescriptor.containsKey(other))
                        .forEach(other -> wanted.put(other, kept));
            }
        }

        wanted.putAll(finals);
        return written(wanted);
    }

    /** The descriptors of this name that allow an entry's package. */
    private Stream<String> ranges(String name, YarnLockEntry entry) {
        return byDescriptor.keySet().stream()
                .filter(descriptor -> descriptor.startsWith(name + "@"))
                .filter(descriptor -> NpmRequirement.parse(name, descriptor.substring(name.length() + 1))
                        .filter(spec -> entry.locked()
                                .filter(locked -> locked.name().equals(spec.packageName()))
                                .isPresent())
                        .flatMap(spec -> version(entry).filter(spec::allows))
                        .isPresent());
    }

    /** The text without the registry packages whose names match, which Yarn then resolves afresh. */
    String without(Predicate<String> names) {
        Map<String, YarnLockEntry> kept = new HashMap<>(byDescriptor);
        kept.values()
                .removeIf(entry -> entry.isFromRegistry()
                        && names.test(entry.locked().orElseGet(entry::source).name()));
        return written(kept);
    }

    /** The ranges that lead to each registry package. */
    Map<LockedPackage, List<String>> descriptors() {
        Map<LockedPackage, List<String>> found = new LinkedHashMap<>();
        entries.stream()
                .filter(YarnLockEntry::isFromRegistry)
                .forEach(entry -> entry.locked()
                        .ifPresent(locked -> found.computeIfAbsent(locked, unused -> new ArrayList<>())
                                .addAll(entry.descriptors())));
        return found;
    }

    /** The text with these descriptors leading to other entries. */
    String with(Map<String, YarnLockEntry> replaced) {
        Map<String, YarnLockEntry> wanted = new HashMap<>(byDescriptor);
        wanted.putAll(replaced);
        return written(wanted);
    }

    private String written(Map<String, YarnLockEntry> wanted) {
        Map<YarnLockEntry, Set<String>> descriptors = new LinkedHashMap<>();
        entries.forEach(entry -> descriptors.put(entry, new TreeSet<>()));
        wanted.forEach((descriptor, entry) ->
                descriptors.computeIfAbsent(entry, unused -> new TreeSet<>()).add(descriptor));
        Matcher first = UNINDENTED.matcher(text);
        return (first.find() ? text.substring(0, first.start()) : text)
                + descriptors.entrySet().stream()
                        .filter(entry -> !entry.getValue().isEmpty())
                        .map(entry -> heading(entry.getValue()) + entry.getKey().body())
                        .collect(Collectors.joining());
    }

    private String heading(Set<String> descriptors) {
        return descriptors.contains(METADATA)
                ? METADATA + ":"
                : '"' + String.join(isBerry() ? ", " : "\", \"", descriptors) + "\":";
    }
}
