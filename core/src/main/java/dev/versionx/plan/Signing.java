package dev.versionx.plan;

/** The signature that a runtime's download must have. */
public enum Signing {
    /** The vendor's signature on its list of checksums was checked while planning. */
    VERIFIED("signature verified"),
    /** The vendor signs the archive itself, so apply checks that. */
    ON_DOWNLOAD("signature checked after the download"),
    /** The vendor signs its releases, but the signature or its key could not be had. */
    UNSIGNED("unsigned"),
    /** The vendor publishes a checksum and no signature. */
    CHECKSUM_ONLY("the vendor publishes no signature"),
    /** The vendor publishes no checksum, so the one in the plan is that of a download made while planning. */
    FIRST_DOWNLOAD("the vendor publishes no checksum, so this is that of the first download"),
    LOCKED("checksum from versionx.lock"),
    /** Another program downloads for itself. */
    UNVERIFIED("Versionx cannot verify the download");

    private final String words;

    Signing(String words) {
        this.words = words;
    }

    public String words() {
        return words;
    }
}
