"""The packaged config files and profiles, which stand in for those that users do not have."""

from pathlib import Path

from mesoscale.pipeline.locations import WORKFLOW_ROOT


def locate_config_file(value: str) -> str:
    return value if Path(value).exists() else _packaged("config", value)


def locate_profile(value: str) -> str:
    """The user's profile of that name, or the site's, or ours.

    Snakemake alone stops at anything of that name in the current folder, profile or not.
    """
    from snakemake.common import get_appdirs

    if _is_profile(Path(value)):
        return value
    folders = get_appdirs().user_config_dir, get_appdirs().site_config_dir
    installed = (str(Path(folder, value)) for folder in folders)
    return next((p for p in installed if _is_profile(Path(p))), _packaged("profiles", value))


def _is_profile(path: Path) -> bool:
    import yaml
    from snakemake.cli import get_profile_dir

    if not path.is_file():
        return path.is_dir() and get_profile_dir(str(path.absolute())) is not None
    try:
        return bool(path.suffix) or isinstance(yaml.safe_load(path.read_bytes()), dict)
    except yaml.YAMLError:
        return False


def _packaged(folder_name: str, value: str) -> str:
    folder = WORKFLOW_ROOT / folder_name
    candidates = [WORKFLOW_ROOT / value, folder / value]
    return next((str(p) for p in candidates if p.parent == folder and p.exists()), value)
