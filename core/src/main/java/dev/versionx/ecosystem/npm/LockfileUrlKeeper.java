package dev.versionx.ecosystem.npm;

import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Keeps a lockfile's own registry addresses, where this machine is set to use a mirror or has credentials in them. */
final class LockfileUrlKeeper {
    private static final Pattern TARBALL =
            Pattern.compile("(https?://[^\\s\"',]+?/)((?:@[^\\s\"'/]+/)?[^\\s\"'/]+)/-/[^\\s\"',#}]+");

    private final ResolutionJob job;
    private final String before;
    private final List<Tarball> known;

    private record Tarball(String base, String name) {}

    LockfileUrlKeeper(ResolutionJob job, Optional<TextFile> lockfile) {
        this.job = job;
        this.before = lockfile.map(TextFile::text).orElse("");
        this.known = TARBALL.matcher(before)
                .results()
                .map(found -> new Tarball(found.group(1), found.group(2)))
                .toList();
    }

    String keptIn(String text) {
        Set<String> unchanged = Stream.concat(
                        Stream.of(before),
                        job.manifests().stream().map(manifest -> manifest.json().source()))
                .flatMap(source -> TARBALL.matcher(source).results())
                .map(found -> found.group())
                .collect(Collectors.toSet());
        return TARBALL.matcher(text)
                .replaceAll(found -> Matcher.quoteReplacement(
                        unchanged.contains(found.group())
                                ? found.group()
                                : UntrustedText.withoutCredentials(base(new Tarball(found.group(1), found.group(2))))
                                        + found.group().substring(found.group(1).length())));
    }

    /** The commonest base of the same package, or else of its scope, or else of all that this registry serves. */
    private String base(Tarball fresh) {
        if (known.stream().allMatch(old -> old.base().equals(fresh.base()))) {
            return fresh.base();
        }
        String registry = job.access().registry(fresh.name());
        if (!UntrustedText.withoutCredentials(registry).equals(UntrustedText.withoutCredentials(fresh.base()))) {
            return fresh.base();
        }
        return commonest(old -> old.name().equals(fresh.name()))
                .or(() -> commonest(old -> RegistryAccess.scope(old.name()).equals(RegistryAccess.scope(fresh.name()))))
                .or(() -> commonest(old -> job.access().registry(old.name()).equals(registry)))
                .orElse(fresh.base());
    }

    private Optional<String> commonest(Predicate<Tarball> related) {
        return known.stream()
                .filter(related)
                .collect(Collectors.groupingBy(Tarball::base, TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey);
    }
}
