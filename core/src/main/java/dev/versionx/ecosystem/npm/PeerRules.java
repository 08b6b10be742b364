package dev.versionx.ecosystem.npm;

import dev.versionx.json.JsonDocument;
import dev.versionx.registry.LockedPackage;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wildcard;
import dev.versionx.version.NpmRange;
import dev.versionx.version.SemVer;
import dev.versionx.version.VersionConstraint;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Turns peer ranges into constraints, with the exceptions that pnpm's {@code peerDependencyRules} objects make. */
record PeerRules(List<JsonDocument> settings) {
    /** It is empty where the peer may have any version, or its range is none that we know. */
    Optional<VersionConstraint> constraint(LockedPackage asking, String peer, String range) {
        if (lists("allowAny", peer)) {
            return Optional.empty();
        }
        List<NpmRange> tolerated = settings.stream()
                .flatMap(rules -> rules.at("allowedVersions").children().values().stream())
                .filter(rule -> isFor(rule.key(), asking, peer))
                .flatMap(rule -> NpmRange.parse(rule.scalar()).stream())
                .toList();
        return NpmRange.parse(range)
                .map(wanted -> new VersionConstraint(
                        peer,
                        UntrustedText.line(range, 120),
                        version -> Stream.concat(Stream.of(wanted), tolerated.stream())
                                .anyMatch(each -> each.allowsAsPeer((SemVer) version))));
    }

    boolean mayBeMissing(String peer) {
        return lists("ignoreMissing", peer);
    }

    private boolean lists(String key, String peer) {
        return settings.stream()
                .flatMap(rules -> rules.at(key).children().values().stream())
                .anyMatch(pattern -> Wildcard.matches(pattern.scalar(), peer));
    }

    /** A key is {@code peer}, {@code parent>peer} or {@code parent@range>peer}. */
    private static boolean isFor(String key, LockedPackage asking, String peer) {
        int arrow = key.lastIndexOf('>');
        return key.substring(arrow + 1).strip().equals(peer)
                && (arrow < 0
                        || NpmOverrides.selects(
                                key.substring(0, arrow).strip(),
                                asking.name(),
                                SemVer.parseLoose(asking.version()).stream().toList()));
    }
}
