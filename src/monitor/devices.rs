//! The devices: attaching them when a run starts, and `s`, with its table and the questions that add or remove one.

use mvn_core::{DeviceId, DiskMode, Model};
use mvn_source::text;

use super::{Monitor, Reply};
use crate::failure;
use crate::host::device_list::KINDS;
use crate::host::media::Description;
use crate::host::plan::Origin;
use crate::layouts;
use crate::locale::say;

const SHOWN_DISK_BYTES: u64 = 4096;

impl Monitor {
    /// Reads `disp.lst`. A device that cannot be had is reported, and the monitor goes on.
    pub(super) fn plan_devices(&mut self) -> Reply {
        self.device_workspace = self.options.program.workspace();
        self.devices = self.options.machine.device_plan(&self.guard, &mut self.device_workspace);
        _ = self.report_devices();
        if self.devices.has_list {
            self.line(&say!("Devices come from disp.lst.", "Os dispositivos vêm de disp.lst."))?;
        }
        Ok(())
    }

    /// Opens the files of the devices that are not attached yet, now that the program will run.
    pub(super) fn attach_devices(&mut self) {
        let diagnostics = &mut self.device_workspace.diagnostics;
        self.devices.attach_to(self.debugger.devices_mut(), &self.guard, diagnostics);
        _ = self.report_devices();
    }

    pub(super) fn show_disk(&mut self, unit: &str) -> Reply {
        let absent = || {
            text!(
                "no disk `{unit}` can be shown; give its unit in decimal, once the run has started",
                "não é possível mostrar o disco `{unit}`; informe a unidade em decimal, depois que a execução começar"
            )
        };
        let id = DeviceId::disk(unit.parse().map_err(|_| absent())?);
        let medium = self.debugger.devices_mut().medium(id).ok_or_else(absent)?;
        // A pipe has no size, and looking into it would take its bytes from the program.
        let size = medium.size().ok().filter(|&size| size < u64::MAX).ok_or_else(absent)?;
        let mut bytes = vec![0; size.min(SHOWN_DISK_BYTES) as usize];
        let count = medium.read_at(0, &mut bytes).map_err(|_| absent())?;
        let rest = if size > SHOWN_DISK_BYTES { "…" } else { "" };
        self.line(&format!("\"{}\"{rest}", bytes[..count].escape_ascii()))
    }

    fn report_devices(&mut self) -> Reply {
        if self.device_workspace.diagnostics.is_empty() {
            return Ok(());
        }
        self.terminal().flush()?;
        Ok(failure::conclude(&mut self.device_workspace, Some(()))?)
    }

    pub(super) fn manage_devices(&mut self) -> Reply {
        self.print(self.device_table())?;
        let answer = self.ask(&say!(
            "Add (a), remove (r), or Enter to leave: ",
            "Adicionar (a), remover (r), ou Enter para sair: "
        ))?;
        let answer = answer.trim();
        let choice = if self.model == Model::Modern {
            answer
        } else {
            &answer[..answer.ceil_char_boundary(1)]
        };
        if !matches!(choice, "a" | "r") {
            return Ok(());
        }
        self.line(&say!(
            "Types: 0 keyboard, 1 screen, 2 printer, 3 disk",
            "Tipos: 0 teclado, 1 tela, 2 impressora, 3 disco"
        ))?;
        let Some(device_type) = self.ask_number(&say!("Type: ", "Tipo: "), 15)? else {
            return Ok(());
        };
        let Some(unit) =
            self.ask_number(&say!("Unit, in decimal: ", "Unidade, em decimal: "), 255)?
        else {
            return Ok(());
        };
        let id = DeviceId::new(device_type, unit);
        if choice == "r" {
            self.debugger.devices_mut().detach(id);
            if !self.devices.remove(id, &self.guard) {
                return Err(
                    text!("there is no device {id}", "o dispositivo {id} não existe").into()
                );
            }
            return self.line(&say!("Removed device {id}.", "Dispositivo {id} removido."));
        }
        let description = self.ask_description(device_type)?;
        self.debugger.devices_mut().detach(id);
        self.devices.add(id, description, Origin::Listed(None));
        self.devices.check(&self.guard, &mut self.device_workspace.diagnostics);
        self.report_devices()?;
        self.line(&say!("Added device {id}.", "Dispositivo {id} adicionado."))
    }

    fn device_table(&self) -> String {
        const MODES: [&str; 3] = ["l", "e", "l/e"];
        let row = |(id, description): (DeviceId, &Description)| {
            let (kind, detail) = match description {
                Description::Keyboard => (0, None),
                Description::Screen => (1, None),
                Description::Printer(_) => (2, None),
                Description::Held(_, mode, _) => (3, Some(MODES[*mode as usize].to_owned())),
                Description::Disk(path, mode, _) => {
                    let path = std::path::absolute(path).unwrap_or_else(|_| path.clone());
                    (3, Some(format!("{} - {}", MODES[*mode as usize], path.display())))
                }
            };
            layouts::device_row(self.model, id, KINDS[kind], detail.as_deref())
        };
        let rows: String = self.devices.iter().map(row).collect();
        layouts::device_header(self.model)
            + &rows
            + if self.model == Model::Modern { "" } else { "\n" }
    }

    /// Asks for a decimal number; `None` for an empty answer.
    fn ask_number(&mut self, question: &str, largest: u8) -> Reply<Option<u8>> {
        let answer = self.ask(question)?;
        let answer = answer.trim();
        match answer.parse() {
            Ok(number) if number <= largest => Ok(Some(number)),
            _ if answer.is_empty() => Ok(None),
            _ => Err(text!(
                "`{answer}` is not a decimal number from 0 to {largest}",
                "`{answer}` não é um número decimal de 0 a {largest}"
            )
            .into()),
        }
    }

    fn ask_description(&mut self, device_type: u8) -> Reply<Description> {
        let file = say!("File: ", "Arquivo: ");
        match device_type {
            0 => Ok(Description::Keyboard),
            1 => Ok(Description::Screen),
            2 => Ok(Description::Printer(self.ask(&file)?.trim().into())),
            3 => {
                let path = self.ask(&file)?.trim().into();
                let mode = self.ask(&say!(
                    "Mode: l (read), e (write) or b (both): ",
                    "Modo: l (leitura), e (escrita) ou b (ambos): "
                ))?;
                let mode = DiskMode::from_letter(mode.trim()).ok_or_else(|| {
                    text!("there is no mode `{mode}`", "o modo `{mode}` não existe")
                })?;
                Ok(Description::Disk(path, mode, self.model))
            }
            _ => Err(text!(
                "there are no devices of type {device_type}",
                "não há dispositivos do tipo {device_type}"
            )
            .into()),
        }
    }
}
