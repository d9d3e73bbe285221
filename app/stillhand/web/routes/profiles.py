from fastapi import APIRouter

from stillhand.errors import InvalidInputError
from stillhand.formats.profile_file import shipped_profiles
from stillhand.protocol.profile import Profile
from stillhand.protocol.results import Result
from stillhand.web.access import VIEWER

router = APIRouter(prefix="/profiles", tags=["profiles"], dependencies=[VIEWER])


class ProfileVersion(Result):
    name: str
    version: int
    settings: Profile


@router.get("")
def list_profiles() -> list[ProfileVersion]:
    return [
        ProfileVersion(name=name, version=1, settings=profile)
        for name, profile in shipped_profiles().items()
    ]


def profile_named(name: str) -> ProfileVersion:
    profiles = {profile.name: profile for profile in list_profiles()}
    if name not in profiles:
        message = f"There is no profile '{name}'. Use one of {', '.join(profiles)}."
        raise InvalidInputError(message, field="profile", value=name)
    return profiles[name]
