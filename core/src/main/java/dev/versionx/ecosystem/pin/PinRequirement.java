package dev.versionx.ecosystem.pin;

import dev.versionx.ecosystem.pin.PinExtractor.Span;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import dev.versionx.version.PackageRelease;
import dev.versionx.version.Requirement;
import dev.versionx.version.Version;
import dev.versionx.version.VersionScheme;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Exactly one version. Its text is the version, the digest if there is one, and what stands between them. */
record PinRequirement(TextFile file, PinExtractor.Found pin, Version version) implements Requirement {
    private static final Pattern DIGEST = Pattern.compile("[\\w:+/=-]{1,200}");

    static Optional<PinRequirement> of(TextFile file, PinExtractor.Found pin, VersionScheme scheme) {
        return scheme.version(textOf(file, pin.version())).map(version -> new PinRequirement(file, pin, version));
    }

    Span span() {
        Span other = pin.digest() == null ? pin.version() : pin.digest();
        return new Span(
                Math.min(pin.version().start(), other.start()),
                Math.max(pin.version().end(), other.end()));
    }

    @Override
    public String text() {
        return textOf(file, span());
    }

    @Override
    public Optional<String> digest() {
        return Optional.ofNullable(pin.digest()).map(span -> textOf(file, span));
    }

    @Override
    public boolean allows(Version other) {
        return version.compareTo(other) == 0;
    }

    @Override
    public boolean namesVersionInUse() {
        return true;
    }

    @Override
    public Optional<Version> floor() {
        return Optional.of(version);
    }

    /** A pin with a digest cannot take a release that has none, since the old digest would go on deciding. */
    @Override
    public Optional<String> raisedTo(PackageRelease release) {
        List<Splice> splices = new ArrayList<>();
        splices.add(replacing(pin.version(), release.version().toString()));
        if (pin.digest() != null) {
            if (release.digest() == null || !DIGEST.matcher(release.digest()).matches()) {
                return Optional.empty();
            }
            splices.add(replacing(pin.digest(), release.digest()));
        }
        return Optional.of(Splice.applyAll(text(), splices));
    }

    /** Whether the other is this pin with nothing changed but its version and digest. */
    boolean canBecome(PinRequirement other) {
        PackageRelease release = new PackageRelease(
                other.version, null, null, null, other.digest().orElse(null));
        return pin.section().equals(other.pin.section())
                && pin.name().equals(other.pin.name())
                && raisedTo(release).equals(Optional.of(other.text()));
    }

    private Splice replacing(Span part, String replacement) {
        return new Splice(part.start() - span().start(), part.end() - span().start(), replacement);
    }

    private static String textOf(TextFile file, Span span) {
        return file.text().substring(span.start(), span.end());
    }
}
