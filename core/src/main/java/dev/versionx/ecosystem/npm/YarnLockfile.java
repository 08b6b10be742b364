package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.Locked;
import dev.versionx.ecosystem.Resolution;
import dev.versionx.text.Limits;
import dev.versionx.text.TextFile;
import dev.versionx.text.Untrusted;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A yarn.lock of either Yarn. Each entry stands under the descriptors, {@code name@range}, that resolve to it. */
final class YarnLockfile implements Lockfile {
    private static final String METADATA = "__metadata";
    private static final Pattern UNINDENTED = Pattern.compile("(?m)^[^\\s#:].*(?:\\n:)?");
    private static final Pattern FIELD = Pattern.compile("(?m)^ {2}(version|resolution):? \"?([^\"\\n]*)");

    private final String text;
    private final List<Entry> entries = new ArrayList<>();
    private final Map<String, Entry> byDescriptor = new HashMap<>();

    private record Entry(List<String> descriptors, String body, Map<String, String> fields) {}

    YarnLockfile(TextFile file) {
        text = file.text();
        List<MatchResult> heads = UNINDENTED
                .matcher(text)
                .results()
                .limit(Limits.ENTRIES.most() + 1)
                .toList();
        Limits.ENTRIES.check(heads.size(), file.name());
        long descriptors = 0;
        for (int i = 0; i < heads.size(); i++) {
            MatchResult head = heads.get(i);
            String key = head.group().stripTrailing();
            descriptors += key.chars().filter(c -> c == ',').count();
            Limits.VALUES.check(descriptors, file.name());
            if (!key.endsWith(":")) {
                throw file.errorAt(head.start(), Untrusted.quote(key) + " does not start an entry");
            }
            String body = text.substring(
                    head.end(), i + 1 < heads.size() ? heads.get(i + 1).start() : text.length());
            Map<String, String> fields = new HashMap<>();
            FIELD.matcher(body)
                    .results()
                    .forEach(field -> fields.put(field.group(1), field.group(2).strip()));
            Entry entry =
                    new Entry(List.of(key.replaceAll("^\\? |\"|\\n?:$", "").split(", ", -1)), body, fields);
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
    public Set<Locked> packages() {
        return entries.stream().flatMap(entry -> locked(entry).stream()).collect(Collectors.toSet());
    }

    /** A peer range has no entry, and gets what the member's other range for that name does. */
    @Override
    public Optional<Locked> find(String directory, Manifest member, String name, String spec) {
        return Stream.concat(
                        Stream.of(spec),
                        member.dependencies().stream()
                                .filter(slot -> slot.name().equals(name)
                                        && !slot.section().equals(Manifest.PEERS))
                                .map(Slot::text))
                .map(range -> byDescriptor.get(descriptor(name, range)))
                .filter(Objects::nonNull)
                .findFirst()
                .flatMap(YarnLockfile::locked);
    }

    private static Optional<Locked> locked(Entry entry) {
        Locked source = Lockfile.split(
                entry.fields().getOrDefault("resolution", entry.descriptors().get(0)));
        if (source.name().equals(METADATA) || source.version().matches("(workspace|link|portal|file|patch):.*")) {
            return Optional.empty();
        }
        String name = Spec.parse(source.name(), source.version())
                .map(Spec::packageName)
                .orElse(source.name());
        return Optional.ofNullable(entry.fields().get("version")).map(version -> new Locked(name, version));
    }

    private String descriptor(String name, String range) {
        return name + "@" + (isBerry() && !range.startsWith("npm:") ? "npm:" : "") + range;
    }

    /** The text with each move's final range beside its pin, and at no other entry. Yarn drops the pins when it next runs. */
    String unpinned(List<Resolution.Move> moves) {
        Map<String, Entry> wanted = new HashMap<>(byDescriptor);
        for (Resolution.Move move : moves) {
            String name = move.dependency().site().name();
            Entry pinned = byDescriptor.get(descriptor(name, Job.pin(move)));
            if (pinned != null && !move.dependency().site().section().equals(Manifest.PEERS)) {
                wanted.put(descriptor(name, move.requirement()), pinned);
            }
        }
        Map<Entry, Set<String>> descriptors = new HashMap<>();
        wanted.forEach((descriptor, entry) ->
                descriptors.computeIfAbsent(entry, unused -> new TreeSet<>()).add(descriptor));
        Matcher first = UNINDENTED.matcher(text);
        return (first.find() ? text.substring(0, first.start()) : text)
                + entries.stream()
                        .filter(descriptors::containsKey)
                        .map(entry -> '"' + String.join(isBerry() ? ", " : "\", \"", descriptors.get(entry)) + "\":"
                                + entry.body())
                        .collect(Collectors.joining());
    }
}
