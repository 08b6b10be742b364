package dev.versionx.ecosystem.python;

import java.net.URI;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One file of a release.
 *
 * @param address absolute, or a path for a local index
 * @param requiresPython empty where it names none
 * @param yanked the reason, which may be empty, if it is yanked
 * @param hasMetadata whether the index serves its metadata as a file of its own
 * @param size 0 where the index does not say
 */
record DistributionFile(
        ConfiguredIndex index,
        String fileName,
        String address,
        @Nullable String sha256,
        String requiresPython,
        @Nullable String yanked,
        @Nullable Instant uploaded,
        boolean hasMetadata,
        long size) {
    private static final Pattern SOURCE_SUFFIX = Pattern.compile("\\.(tar\\.(gz|bz2|xz|zst)|tgz|zip)$");

    boolean isWheel() {
        return fileName.endsWith(".whl");
    }

    /** Whether it installs on every platform and every Python 3. */
    boolean isPureWheel() {
        return fileName.endsWith("py3-none-any.whl");
    }

    boolean isRemote() {
        return ConfiguredIndex.at(address).isRemote();
    }

    Path localPath() {
        return Path.of(URI.create(address).getPath());
    }

    /** Empty for another package's file, and for eggs and other forms that nothing installs. */
    Optional<PythonVersion> versionOf(String name) {
        Matcher suffix = SOURCE_SUFFIX.matcher(fileName);
        if (!isWheel() && !suffix.find()) {
            return Optional.empty();
        }
        String stem = isWheel() ? fileName : fileName.substring(0, suffix.start());
        // Old source archives have hyphens in the name as well.
        for (int dash = stem.indexOf('-'); dash > 0; dash = stem.indexOf('-', dash + 1)) {
            if (Pep508Requirement.normalize(stem.substring(0, dash)).equals(name)) {
                String rest = stem.substring(dash + 1);
                return PythonVersion.parse(isWheel() ? rest.split("-", 2)[0] : rest);
            }
        }
        return Optional.empty();
    }
}
