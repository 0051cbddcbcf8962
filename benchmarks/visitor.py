"""A visitor without a browser, who speaks Streamlit's websocket protocol."""

import asyncio
import json
import struct
import time
from typing import Any

import requests
from streamlit.components.v2.bidi_component.main import _make_trigger_id
from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import connect

from deblur_app.serving.server import SCRIPTS


class Visitor:
    """Keeps the images that it is sent and any errors, and can move a slider or upload a file."""

    def __init__(self, url: str, page: str = "", rest: float = 0.25, query: str = "") -> None:
        self.rest, self.query, self.line = rest, query, None
        self.url, self.page, self.http = url, page, requests.Session()
        # A kept connection can time out just as it is reused. Browsers retry; this avoids it.
        self.http.trust_env, self.http.headers["Connection"] = False, "close"
        self.widgets: dict[str, str] = {}
        self.images: list[tuple[str, bytes]] = []
        self.errors: list[str] = []
        self.waited = False
        self.frame_at = 0.0
        # The seconds that each move's rerun took, from asking for it to its end.
        self.reruns: list[float] = []

    async def arrive(self) -> "Visitor":
        """Connect, and open the page."""
        await asyncio.to_thread(self.http.get, f"{self.url}/_stcore/health")
        self.token = str(self.http.cookies["_streamlit_xsrf"])
        self.socket = await connect(
            f"{self.url.replace('http', 'ws')}/_stcore/stream",
            subprotocols=["streamlit", self.token],  # type: ignore[list-item]
            additional_headers={"Cookie": f"_streamlit_xsrf={self.token}"},
            max_size=None,
            proxy=None,
            ping_interval=None,
        )
        await self._run()
        return self

    async def leave(self) -> None:
        """Close the tab."""
        sent = {"token": self.line, "how": "close"}
        await asyncio.to_thread(self.http.post, f"{self.url}/{SCRIPTS}/leave", json=sent)
        await self.socket.close()

    async def slide(self, name: str, value: float) -> float:
        """Move a slider as the browser does, and return the seconds until the new picture came."""
        sent: dict[str, Any] = {"changes": {name: value}, "live": False}
        start = time.perf_counter()
        delay = None
        if await self._post(sent | {"brief": True}):
            delay, sent["changes"] = self.frame_at - start, {}
            await self._post(sent | {"brief": False})
            await asyncio.sleep(self.rest)
        state = WidgetState(id=_make_trigger_id(self.widgets[name], "events"))
        state.json_trigger_value = json.dumps(
            [{"event": "moved", "value": sent | {"stamp": start}}]
        )
        asked = time.perf_counter()
        await self._run(WidgetState(id=self.widgets[name], json_value="{}"), state)
        self.reruns.append(time.perf_counter() - asked)
        return delay or self.frame_at - start

    async def approach(self, name: str, values: list[float]) -> None:
        """Fetch a slider's ladder, as the browser does when the pointer comes near."""
        sent = {"token": self.line, "name": name, "values": values}
        await asyncio.to_thread(self.http.post, f"{self.url}/{SCRIPTS}/ladder", json=sent)

    async def press(self, start_of_label: str) -> None:
        """Press a button, and wait for what it starts."""
        label = next(label for label in self.widgets if label.startswith(start_of_label))
        await self._run(WidgetState(id=self.widgets[label], trigger_value=True))

    async def wait_for(self, widget: str, every: float) -> None:
        """Ask for the page every so often, as a browser that watches does, until it has this."""
        self.widgets.pop(widget, None)
        while widget not in self.widgets and not self.errors:
            await asyncio.sleep(every)
            await self._run()

    async def upload(self, content: bytes) -> None:
        """Drop a file into the page's first box."""
        ask = BackMsg()
        ask.file_urls_request.session_id = self.session
        ask.file_urls_request.file_names.append("photo")
        await self.socket.send(ask.SerializeToString())
        while not (message := await self._receive()).HasField("file_urls_response"):
            pass
        urls = message.file_urls_response.file_urls[0]
        files, headers = {"file": ("photo", content)}, {"X-Xsrftoken": self.token}
        reply = await asyncio.to_thread(
            self.http.put, self.url + urls.upload_url, files=files, headers=headers
        )
        reply.raise_for_status()
        state = WidgetState(id=self.widgets["upload"])
        state.file_uploader_state_value.uploaded_file_info.add(
            name="photo", file_id=urls.file_id, file_urls=urls
        )
        await self._run(state)

    async def download(self, key: str) -> bytes:
        """Return a file that is on offer, asking again for as long as it is being made."""
        address, sent = f"{self.url}/{SCRIPTS}/download", {"token": self.line, "key": key}
        while (
            reply := await asyncio.to_thread(self.http.post, address, json=sent)
        ).status_code == 202:
            self.waited |= reply.json()["words"].startswith("Waiting")
            await asyncio.sleep(0.3)
        reply.raise_for_status()
        return reply.content

    async def _post(self, sent: dict[str, Any]) -> bool:
        """Ask the direct line for a frame, and return whether it gave one."""
        address = f"{self.url}/{SCRIPTS}/live"
        reply = await asyncio.to_thread(self.http.post, address, json=sent | {"token": self.line})
        if reply.status_code == 200:
            self._take_frame(reply.content)
        return reply.status_code == 200

    async def _run(self, *states: WidgetState) -> None:
        request = BackMsg()
        request.rerun_script.page_name = self.page
        request.rerun_script.query_string = self.query
        # Seen as a visitor from another machine, who is sent compressed images.
        request.rerun_script.context_info.url = f"http://classroom.invalid/{self.page}"
        request.rerun_script.widget_states.widgets.extend(states)
        await self.socket.send(request.SerializeToString())
        while True:
            message = await self._receive()
            is_end = message.HasField("script_finished")
            if is_end and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                return

    async def _receive(self) -> Any:
        message = ForwardMsg.FromString(await asyncio.wait_for(self.socket.recv(False), 600))
        if message.new_session.HasField("initialize"):
            self.session = message.new_session.initialize.session_id
        element = message.delta.new_element
        kind = element.WhichOneof("type")
        if kind == "exception" or (kind == "alert" and element.alert.format == Alert.ERROR):
            self.errors.append(str(element))
        elif kind == "file_uploader":
            self.widgets["upload"] = element.file_uploader.id
        elif kind == "button":
            self.widgets[element.button.label] = element.button.id
        elif kind == "progress":
            self.waited |= element.progress.text.startswith("Waiting")
        elif element.bidi_component.component_name == "deblur_sliders":
            for slider in json.loads(element.bidi_component.json)["sliders"]:
                self.widgets[slider["name"]] = element.bidi_component.id
        elif element.bidi_component.component_name == "deblur_download":
            self.widgets[json.loads(element.bidi_component.json)["label"]] = (
                element.bidi_component.id
            )
        elif element.bidi_component.component_name == "deblur_returning":
            self.line = json.loads(element.bidi_component.json)["token"]
        elif element.bidi_component.component_name == "deblur_viewer":
            self._take_frame(element.bidi_component.bytes)
        return message

    def _take_frame(self, data: bytes) -> None:
        at = 4 + struct.unpack_from("<I", data)[0]
        frame = json.loads(data[4:at])
        if not frame["plain"]:
            self.frame_at, self.line = time.perf_counter(), frame["token"]
        titles = {panel["id"]: panel["title"] for panel in frame["panels"]}
        for image in frame["images"]:
            self.images.append((titles[image["id"]], data[at : at + image["length"]]))
            at += image["length"]
