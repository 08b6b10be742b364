package dev.versionx.ecosystem.npm;

import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.registry.Dependency;
import dev.versionx.registry.RuntimeConstraint;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.NpmRange;
import dev.versionx.version.SemVer;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Judges a package's {@code engines.node} by the Node that a project promises, and by the one that must install it. */
final class NodeEnginesCheck {
    private final Function<String, Optional<NpmRange>> promised;
    private final String top;
    private final Supplier<Optional<SemVer>> enforced;

    /**
     * @param promised the {@code engines.node} that holds for a member's manifest
     * @param top the project's own manifest
     * @param enforced this machine's Node, where the package manager refuses a package that rules it out
     */
    NodeEnginesCheck(Function<String, Optional<NpmRange>> promised, String top, Supplier<Optional<SemVer>> enforced) {
        this.promised = promised;
        this.top = top;
        this.enforced = enforced;
    }

    static Optional<SemVer> installed(Context context) {
        return Command.find(context, "node")
                .map(node -> node.with("--version").run().stdout().strip().replaceFirst("^v", ""))
                .flatMap(SemVer::parseLoose);
    }

    static String refusal(NpmRange needed, SemVer node) {
        return needs(needed) + ", and the package manager refuses to install it on node " + node;
    }

    private static String needs(NpmRange needed) {
        return "needs node " + UntrustedText.line(needed.text(), 80);
    }

    /** Why a version that needs this Node cannot replace one that needs {@code today}. A transitive package has no {@code dependency}. */
    Optional<String> objection(@Nullable Dependency dependency, Optional<NpmRange> today, NpmRange needed) {
        if (promised.apply(dependency == null ? top : dependency.member())
                .filter(promise -> breaks(promise, today, needed))
                .filter(promise -> dependency == null || isShipped(dependency) || dropsLine(promise, today, needed))
                .isPresent()) {
            return Optional.of(needs(needed));
        }
        return enforced.get()
                .filter(node -> !needed.allowsAsPeer(node)
                        && today.map(range -> range.allowsAsPeer(node)).orElse(true))
                .map(node -> refusal(needed, node));
    }

    /** A promise that the version in use already breaks holds an update back only if that breaks it further. */
    private static boolean breaks(NpmRange promise, Optional<NpmRange> today, NpmRange needed) {
        if (promise.floor().isEmpty()) {
            return false;
        }
        SemVer oldest = oldest(promise, today);
        return needed.lowest().isAfter(oldest)
                || (!needed.allows(oldest)
                        && today.map(range -> range.allows(oldest)).orElse(true));
    }

    /** Whether the member's users may get it through this requirement. A peer range only ever widens. */
    private static boolean isShipped(Dependency dependency) {
        return !dependency.site().section().matches("(dev|peer)Dependencies");
    }

    /** A development tool need only run on some release of the oldest major, as it does where that major is tested. */
    private static boolean dropsLine(NpmRange promise, Optional<NpmRange> today, NpmRange needed) {
        SemVer oldest = oldest(promise, today);
        return oldest.major().signum() == 0
                || needed.alternatives().stream()
                        .map(NpmRange.Alternative::lowest)
                        .noneMatch(version -> version.major().equals(oldest.major()) && promise.allows(version));
    }

    private static SemVer oldest(NpmRange promise, Optional<NpmRange> today) {
        return Collections.max(
                List.of(promise.lowest(), today.map(NpmRange::lowest).orElse(SemVer.ZERO)));
    }

    /** A pin and a range meet, if at all, at the pin's lowest version or at the lowest of one of the range's alternatives. */
    static RuntimeConstraint constraint(NpmRange needed) {
        return new RuntimeConstraint(
                "node",
                UntrustedText.line(needed.text(), 80),
                digits -> NpmRange.parse(digits)
                        .map(pin -> Stream.concat(
                                        Stream.of(pin.lowest()),
                                        needed.alternatives().stream().map(NpmRange.Alternative::lowest))
                                .anyMatch(version -> pin.allows(version) && needed.allows(version)))
                        .orElse(true));
    }
}
