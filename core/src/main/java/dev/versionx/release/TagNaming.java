package dev.versionx.release;

import dev.versionx.config.Config;
import dev.versionx.ecosystem.VersionSpan;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.git.TagRef;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.SemVer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Matches tags to packages, and names each package's next tag in the format of its last one. */
final class TagNaming {
    private static final String VERSION = "{version}";

    private final NavigableMap<String, TagRef> tags;
    private final Map<ReleaseUnit, List<String>> prefixes = new HashMap<>();
    private final Map<ReleaseUnit, List<Tagged>> found = new HashMap<>();
    private final Map<String, List<ReleaseUnit>> owners = new HashMap<>();

    record Tagged(TagRef ref, String prefix, SemVer version) {}

    /** {@code place} is the workspace's in the work tree. */
    TagNaming(PackageInventory inventory, ReleaseSettings settings, NavigableMap<String, TagRef> tags, String place) {
        this.tags = tags;
        List<ReleaseUnit> packages = inventory.packages();
        Map<String, Long> shortNames =
                packages.stream().collect(Collectors.groupingBy(ReleaseUnit::shortName, Collectors.counting()));
        Map<ReleaseUnit, String> ruled = new HashMap<>();
        packages.forEach(unit -> Optional.ofNullable(settings.of(unit).tag())
                .map(form -> prefixOf(form, unit))
                .or(() -> unit.rules()
                        .tagPrefix(
                                unit.source(),
                                FileSnapshot.join(place, unit.source().directory())))
                .or(() -> Optional.ofNullable(settings.config().tag()).map(form -> prefixOf(form, unit)))
                .ifPresent(prefix -> ruled.put(unit, prefix)));
        boolean bareIsFree = !ruled.containsValue("v") && place.isEmpty();
        boolean oneVersion = settings.hasOneVersion();
        for (ReleaseUnit unit : packages) {
            boolean unique = shortNames.getOrDefault(unit.shortName(), 0L) == 1;
            List<String> forms = new ArrayList<>(List.of(nameOf(unit, unique) + "@"));
            if (inventory.all().size() == 1) {
                forms.add(0, "v");
                forms.add("");
            } else if (bareIsFree && (oneVersion || inventory.in(".").equals(List.of(unit)))) {
                forms.add("v");
            }
            if (unique) {
                forms.addAll(List.of(unit.shortName() + "-v", unit.shortName() + "/v"));
                forms.removeIf(ruled::containsValue);
            }
            prefixes.put(unit, ruled.containsKey(unit) ? List.of(ruled.get(unit)) : forms);
            prefixesOf(unit)
                    .forEach(prefix -> owners.computeIfAbsent(prefix, unused -> new ArrayList<>())
                            .add(unit));
            found.put(unit, search(unit, bareIsFree));
        }
    }

    /** A colon cannot stand in a tag. */
    private static String nameOf(ReleaseUnit unit, boolean hasUniqueShortName) {
        return unit.id().contains(":") && hasUniqueShortName
                ? unit.shortName()
                : unit.id().replace(':', '/').replace("/.", "/root");
    }

    private static String prefixOf(String form, ReleaseUnit unit) {
        String prefix = form.substring(0, Math.max(0, form.length() - VERSION.length()))
                .replace("{name}", unit.id().replace(':', '/'))
                .replace("{short_name}", unit.shortName());
        if (!form.endsWith(VERSION) || prefix.contains("{") || !TagRef.isLegal(prefix + "1.0.0")) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    Config.FILE + ": the tag form " + UntrustedText.quote(form) + " does not give "
                            + UntrustedText.quote(unit.id()) + " a valid tag",
                    "It must end in {version}, and may hold {name} or {short_name}, as in {name}-v{version}.");
        }
        return prefix;
    }

    private List<Tagged> search(ReleaseUnit unit, boolean bareIsFree) {
        List<Tagged> own = new ArrayList<>();
        for (String prefix : prefixesOf(unit)) {
            tags.subMap(prefix + "0", prefix + ":").values().stream()
                    .filter(tag -> tag.merged() && tag.name().indexOf('.', prefix.length()) >= 0)
                    .forEach(tag -> unit.rules()
                            .parse(tag.name().substring(prefix.length()))
                            .filter(version -> unit.rules().isPossible(unit.source(), version))
                            .ifPresent(version -> own.add(new Tagged(tag, prefix, version))));
        }
        // A repository that tagged all its packages at once has still released this version.
        VersionSpan declared = unit.source().version();
        if (own.isEmpty() && bareIsFree && declared != null) {
            Optional.ofNullable(tags.get("v" + declared.text()))
                    .filter(TagRef::merged)
                    .ifPresent(tag -> own.add(new Tagged(
                            tag, prefixesOf(unit).get(0), unit.declared().orElseThrow())));
        }
        own.sort(Comparator.comparing(Tagged::version).reversed());
        return own;
    }

    /** Those that HEAD descends from, highest first. */
    List<Tagged> of(ReleaseUnit unit) {
        return found.getOrDefault(unit, List.of());
    }

    String name(ReleaseUnit unit, String version) {
        return of(unit).stream()
                        .map(Tagged::prefix)
                        .findFirst()
                        .orElse(prefixesOf(unit).get(0))
                + version;
    }

    boolean exists(String name) {
        return tags.containsKey(name);
    }

    /** Whether a tag of this name would be some package's. */
    boolean isOurs(String name) {
        return IntStream.range(0, name.length())
                .anyMatch(at -> owners.getOrDefault(name.substring(0, at), List.of()).stream()
                        .limit(1)
                        .anyMatch(unit -> unit.rules().parse(name.substring(at)).isPresent()));
    }

    private List<String> prefixesOf(ReleaseUnit unit) {
        return Objects.requireNonNull(prefixes.get(unit));
    }
}
