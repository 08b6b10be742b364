package dev.versionx.runtime.archive;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.plan.Signing;
import dev.versionx.runtime.Artifact;
import dev.versionx.runtime.Build;
import dev.versionx.runtime.Install;
import dev.versionx.runtime.InstallSmokeTest;
import dev.versionx.runtime.Platform;
import dev.versionx.runtime.RuntimeInstaller;
import dev.versionx.runtime.Source;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;

/** An installer whose vendor publishes an archive or a bare program for each platform. */
public abstract class ArchiveInstaller implements RuntimeInstaller {
    protected abstract ArchiveLayout layout(String version, Platform platform);

    /** Who signs the archives themselves, if anyone does. */
    protected Optional<VendorPgpKeys> archiveSigner(String version, Platform platform) {
        return Optional.empty();
    }

    /** What a plan can say of a download whose checksum no signature covers. */
    protected final Signing signingOf(Source source, String version, String url) {
        return archiveSigner(version, Platform.of(source.context()))
                .map(signer -> signer.find(source, url).isPresent() ? Signing.ON_DOWNLOAD : Signing.UNSIGNED)
                .orElse(Signing.CHECKSUM_ONLY);
    }

    @Override
    public final void install(Source source, Install install, Build build) {
        Platform platform = Platform.of(source.context());
        Artifact artifact = Objects.requireNonNull(build.artifacts().get(platform));
        DownloadCache downloads = new DownloadCache(source.context());
        try (EarlyUnpacker unpacking = new EarlyUnpacker(
                source.context(), artifact.fileName(), install.directory(), layout(install.version(), platform))) {
            Path archive;
            if (build.signing() == Signing.ON_DOWNLOAD) {
                archive = downloads.fetch(source, artifact);
                archiveSigner(install.version(), platform)
                        .flatMap(signer -> signer.find(source, artifact.url()))
                        .orElseThrow(() -> new VersionxException(
                                ErrorCode.CHECKSUM_MISMATCH,
                                "The plan promises a signature on " + artifact.fileName() + ", and none can be had now",
                                "Make a new plan."))
                        .verify(archive);
            } else {
                archive = downloads.fetch(source, artifact, unpacking);
            }
            source.context().progress().report("Unpacking " + install);
            unpacking.finish(archive);
        }
    }

    @Override
    public final void verify(Context context, Install install) {
        ArchiveLayout layout = layout(install.version(), Platform.of(context));
        InstallSmokeTest.run(context, this, install, layout.verify(), layout.expect());
    }
}
