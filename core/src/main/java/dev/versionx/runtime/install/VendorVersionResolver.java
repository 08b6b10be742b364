package dev.versionx.runtime.install;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.plan.Signing;
import dev.versionx.runtime.Artifact;
import dev.versionx.runtime.Build;
import dev.versionx.runtime.InstallStore;
import dev.versionx.runtime.Platform;
import dev.versionx.runtime.RuntimeInstaller;
import dev.versionx.runtime.RuntimeVersions;
import dev.versionx.runtime.Source;
import dev.versionx.runtime.ToolNames;
import dev.versionx.runtime.pin.DirectoryPins;
import dev.versionx.runtime.pin.RuntimeLocks;
import dev.versionx.runtime.pin.RuntimeSettingsTrust;
import dev.versionx.text.UntrustedText;
import dev.versionx.workspace.LockedRuntime;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Resolves a version request to an exact version and its downloads, with as few calls to the vendor as possible. */
public final class VendorVersionResolver {
    private final DirectoryPins pins;
    private final Context context;
    private final RuntimeInstaller installer;
    private final InstallStore store;

    public VendorVersionResolver(DirectoryPins pins, String tool) {
        this.pins = pins;
        this.context = pins.context();
        this.installer = pins.installers().require(tool);
        this.store = new InstallStore(context);
    }

    /** An installed version that fits is taken where {@code settled}, unless the request follows the vendor's releases. */
    String choose(String wanted, boolean settled) {
        if (wanted.startsWith("ref:")) {
            if (installer.level() != RuntimeInstaller.Level.SCRIPT
                    && !store.has(installer.id(), ToolNames.ofRef(wanted))) {
                throw new VersionxException(
                        ErrorCode.INVALID_ARGUMENT,
                        installer.id() + " is installed from its vendor's builds, and " + UntrustedText.quote(wanted)
                                + " must be built from source",
                        "Add an asdf plugin for " + installer.id() + ", which overrides this installer.");
            }
            return ToolNames.ofRef(wanted);
        } else if (installer.isExact(installer.spell(wanted))) {
            return installer.spell(wanted);
        }
        return store.pick(installer, wanted)
                .filter(unused -> context.offline() || (settled && !RuntimeVersions.isMoving(wanted)))
                .orElseGet(() -> newest(wanted));
    }

    /** The newest that the vendor has. An unknown version is an error that lists the nearest ones. */
    public String newest(String wanted) {
        return installer
                .resolve(pins.suppliers().source(installer.id()), wanted)
                .orElseThrow(() -> unknown(wanted));
    }

    /** From the lock, where that has this platform. */
    Build build(String version, Optional<RuntimeLocks.Locked> lock, boolean installs) {
        Platform here = Platform.of(context);
        if (!installer.platforms().contains(here)) {
            throw new VersionxException(
                    ErrorCode.NOT_FOUND,
                    installer.id() + " has no builds for " + here.id(),
                    "It has them for " + Platform.ids(installer.platforms()) + ".");
        } else if (installer.installsInPlace() && (lock.isPresent() || !installs)) {
            return Build.UNVERIFIED;
        }
        Source source = pins.suppliers().source(installer.id());
        Optional<LockedRuntime.Address> locked =
                lock.map(entry -> entry.runtime().platforms().get(here.id()));
        if (locked.isPresent() && !source.isVendors(locked.get().url())) {
            new RuntimeSettingsTrust(pins).require(RuntimeSettingsTrust.address(lock.orElseThrow(), locked.get()));
        }
        Optional<Artifact> artifact = locked.map(address -> new Artifact(address.url(), address.sha256()));
        // A lock does not say whether its checksums were signed.
        if (artifact.isPresent() && !pins.suppliers().requiresSignatures()) {
            return new Build(Map.of(here, artifact.get()), Signing.LOCKED);
        }
        Build build = installer.locate(source, version).orElseThrow(() -> unknown(version));
        if (artifact.filter(own -> !own.equals(build.artifacts().get(here))).isPresent()) {
            if (build.signing() == Signing.CHECKSUM_ONLY) {
                return new Build(Map.of(here, artifact.get()), Signing.LOCKED);
            }
            throw new VersionxException(
                    ErrorCode.CHECKSUM_MISMATCH,
                    "versionx.lock has another download of " + installer.id() + " " + version + " than its vendor",
                    "Find out why. To lock it again, delete its entry and run: versionx install");
        }
        if (installs) {
            requireSigned(pins, installer.id() + " " + version, build.signing());
        }
        return build;
    }

    static void requireSigned(DirectoryPins pins, String name, Signing signing) {
        if (signing == Signing.UNSIGNED && pins.suppliers().requiresSignatures()) {
            throw new VersionxException(
                    ErrorCode.CHECKSUM_MISMATCH,
                    name
                            + " is unsigned, since its signature file or key cannot be had, and require_signatures refuses that",
                    "Put the vendor's signature file on the mirror, or turn off settings.require_signatures and VERSIONX_REQUIRE_SIGNATURES.");
        }
    }

    private VersionxException unknown(String wanted) {
        List<String> nearest = RuntimeVersions.nearest(
                installer.spell(wanted), pins.suppliers().source(installer.id()).offers());
        return new VersionxException(
                ErrorCode.NOT_FOUND,
                installer.id() + " has no version " + UntrustedText.quote(wanted)
                        + (nearest.isEmpty() ? "" : ". The nearest are " + String.join(", ", nearest)),
                "See them all with: versionx ls-remote " + installer.id());
    }
}
